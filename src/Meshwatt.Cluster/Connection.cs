using System.Text.RegularExpressions;
using Temporalio.Client;
using Temporalio.Common.EnvConfig;
using Temporalio.Exceptions;
using Temporalio.Runtime;

namespace Meshwatt.Cluster;

/// <summary>Reaches the server. Keys and certificates come from Temporal's own variables and file, never from the command line.</summary>
internal static partial class Connection
{
    private static readonly Lazy<TemporalRuntime> Quiet = new(() =>
        new(new() { Telemetry = new() { Logging = new(new TelemetryFilterOptions("off")) } })
    );

    /// <param name="address">Wins over the environment.</param>
    /// <param name="environment">In place of the process's variables.</param>
    public static TemporalClientConnectOptions Options(string? address, IReadOnlyDictionary<string, string>? environment = null)
    {
        TemporalClientConnectOptions options;
        try
        {
            options = ClientEnvConfig.LoadClientConnectOptions(new() { OverrideEnvVars = environment });
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            // A parser's further lines quote the file, which may hold a key.
            var reason = error.Message.Split('\n')[0].Replace("Configuration loading error: ", "", StringComparison.Ordinal).TrimEnd('.');
            throw new UsageException($"Temporal's settings cannot be read: {reason}. Check the TEMPORAL_ variables and temporal.toml.");
        }

        options.TargetHost = address ?? options.TargetHost;
        options.Runtime = Quiet.Value;
        return options switch
        {
            { TargetHost: null or "" } => throw new UsageException(
                "no server is named; add --address HOST:PORT or set TEMPORAL_ADDRESS. "
                    + "`temporal server start-dev` starts one at localhost:7233."
            ),
            { TargetHost: var host } when !HostAndPort().IsMatch(host) => throw new UsageException(
                "the server's address must be HOST:PORT, as in localhost:7233."
            ),
            { Tls: { } tls } when (tls.ClientCert is null) != (tls.ClientPrivateKey is null) => throw new UsageException(
                "a client certificate and its key go together; set both TEMPORAL_TLS_CLIENT_CERT_PATH and TEMPORAL_TLS_CLIENT_KEY_PATH."
            ),
            _ => options,
        };
    }

    public static TemporalClient Open(TemporalClientConnectOptions options)
    {
        try
        {
            var client = TemporalClient.ConnectAsync(options).GetAwaiter().GetResult();
            client
                .WorkflowService.DescribeNamespaceAsync(new() { Namespace = options.Namespace }, new() { Retry = true })
                .GetAwaiter()
                .GetResult();
            return client;
        }
        catch (RpcException refusal)
        {
            throw Refused(refusal);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new UsageException($"cannot connect to the Temporal server at {options.TargetHost}: {Explain(error.Message)}.");
        }
    }

    public static UsageException Refused(RpcException refusal) =>
        new($"the Temporal server refused: {refusal.Message.TrimEnd('.')}. Check TEMPORAL_NAMESPACE, and the key or certificate.");

    /// <summary>Whether the server may answer if it is asked again.</summary>
    public static bool IsPassing(RpcException error) =>
        error.Code
            is not (
                RpcException.StatusCode.PermissionDenied
                or RpcException.StatusCode.Unauthenticated
                or RpcException.StatusCode.InvalidArgument
                or RpcException.StatusCode.Unimplemented
                or RpcException.StatusCode.NotFound
                or RpcException.StatusCode.FailedPrecondition
            );

    private static string Explain(string failure) =>
        failure.Contains("UnknownIssuer", StringComparison.Ordinal)
            ? "its certificate is from an unknown authority; set TEMPORAL_TLS_SERVER_CA_CERT_PATH to that authority's"
        : failure.Contains("NotValidForName", StringComparison.Ordinal)
            ? "its certificate is for another name; correct the address, or set TEMPORAL_TLS_SERVER_NAME"
        : $"{Innermost(failure)}. Check that it is running, and the TEMPORAL_TLS settings";

    private static string Innermost(string failure) => (Cause().Matches(failure) is [.., var last] ? last.Groups[1].Value : failure).Trim();

    [GeneratedRegex(@"^[^\s/@]+:[0-9]{1,5}$")]
    private static partial Regex HostAndPort();

    /// <summary>The native library wraps its reason in layers of type names.</summary>
    [GeneratedRegex("""(?:message: "|error: )([^"{}]+)""")]
    private static partial Regex Cause();
}
