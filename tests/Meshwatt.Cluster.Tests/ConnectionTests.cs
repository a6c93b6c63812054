using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Meshwatt.Tests.Cli;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Meshwatt.Cluster.Tests;

/// <summary>
/// The development server has no TLS, so a small one stands in. It wants a client certificate or a key, and gives empty answers.
/// </summary>
public sealed class ConnectionTests : IAsyncLifetime
{
    private const string Key = "the-right-key";

    private readonly Scratch scratch = new();
    private readonly ConcurrentBag<string> admitted = [];
    private WebApplication server = null!;

    private string Address => new Uri(server.Urls.Single()).Authority;

    public async ValueTask InitializeAsync()
    {
        using X509Certificate2 authority = Issue("authority", null),
            stranger = Issue("stranger", null),
            client = Issue("client", authority);
        var known = client.Thumbprint;
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listener =>
            {
                listener.Protocols = HttpProtocols.Http2;
                listener.UseHttps(
                    new HttpsConnectionAdapterOptions
                    {
                        ServerCertificate = Issue("temporal.test", authority),
                        HandshakeTimeout = Running.Patience,
                        ClientCertificateMode = ClientCertificateMode.AllowCertificate,
                        ClientCertificateValidation = (certificate, _, _) => certificate.Thumbprint == known,
                    }
                );
            }));
        server = builder.Build();
        server.Run(AnswerAsync);
        await server.StartAsync(TestContext.Current.CancellationToken);
    }

    [Theory]
    [InlineData("CN=client", "TLS_CLIENT_CERT_PATH=client.pem", "TLS_CLIENT_KEY_PATH=client.key")]
    [InlineData("Bearer " + Key, "API_KEY=" + Key)]
    public void A_secured_server_is_reached_with_a_certificate_or_a_key(string shown, params string[] settings)
    {
        Open(settings);

        Assert.Equal([shown], admitted.Distinct());
    }

    [Theory]
    [InlineData("who are you")]
    [InlineData("who are you", "API_KEY=the-wrong-key")]
    [InlineData("set TEMPORAL_TLS_SERVER_CA_CERT_PATH", "API_KEY=" + Key, "TLS_SERVER_CA_CERT_PATH=stranger.pem")]
    [InlineData("set TEMPORAL_TLS_SERVER_NAME", "API_KEY=" + Key, "TLS_SERVER_NAME=other.test")]
    [InlineData("go together", "TLS_CLIENT_CERT_PATH=client.pem")]
    [InlineData("cannot be read", "TLS_SERVER_CA_CERT_PATH=absent.pem")]
    public void A_wrong_setting_is_explained_without_the_key(string explanation, params string[] settings)
    {
        var message = Assert.Throws<UsageException>(() => Open(settings)).Message;

        Assert.Contains(explanation, message, StringComparison.Ordinal);
        Assert.DoesNotContain("-key", message, StringComparison.Ordinal);
        Assert.Empty(admitted);
    }

    [Theory]
    [InlineData(null, "no server is named")]
    [InlineData("temporal.test", "must be HOST:PORT")]
    public void No_address_is_guessed(string? address, string explanation) =>
        Assert.Contains(
            explanation,
            Assert.Throws<UsageException>(() => Connection.Options(address, Variables([]))).Message,
            StringComparison.Ordinal
        );

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        scratch.Dispose();
    }

    private void Open(string[] settings) =>
        Connection.Open(
            Connection.Options(Address, Variables(["TLS_SERVER_CA_CERT_PATH=authority.pem", "TLS_SERVER_NAME=temporal.test", .. settings]))
        );

    private Dictionary<string, string> Variables(string[] settings)
    {
        var variables = new Dictionary<string, string> { ["TEMPORAL_CONFIG_FILE"] = scratch["absent.toml"] };
        foreach (var setting in settings.Select(setting => setting.Split('=')))
        {
            variables["TEMPORAL_" + setting[0]] = setting[0].EndsWith("_PATH", StringComparison.Ordinal) ? scratch[setting[1]] : setting[1];
        }

        return variables;
    }

    private async Task AnswerAsync(HttpContext call)
    {
        await call.Request.Body.CopyToAsync(Stream.Null);
        call.Response.ContentType = "application/grpc";
        var shown = call.Connection.ClientCertificate?.Subject ?? call.Request.Headers.Authorization.ToString();
        if (shown is not ("CN=client" or "Bearer " + Key))
        {
            (call.Response.Headers.GrpcStatus, call.Response.Headers.GrpcMessage) = ("16", "who are you");
            return;
        }

        // A gRPC message of no length.
        admitted.Add(shown);
        await call.Response.Body.WriteAsync(new byte[5]);
        call.Response.AppendTrailer("grpc-status", "0");
    }

    /// <summary>Also writes NAME.pem and NAME.key. Without an issuer, it is an authority.</summary>
    private X509Certificate2 Issue(string name, X509Certificate2? issuer)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(name);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(issuer is null, false, 0, critical: true));
        var certificate = issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1))
            : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, Guid.NewGuid().ToByteArray()).CopyWithPrivateKey(key);
        scratch.Write($"{name}.pem", certificate.ExportCertificatePem());
        scratch.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
        return certificate;
    }
}
