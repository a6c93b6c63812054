using System.Net;
using System.Net.Sockets;
using Meshwatt.Commands.Terminals;
using Meshwatt.IO;
using Meshwatt.Workbench.Hosting;
using Meshwatt.Workbench.Runs;
using Meshwatt.Workbench.Shell;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Meshwatt.Workbench;

/// <summary>What <c>meshwatt serve</c> was asked for.</summary>
/// <param name="Folder">Holds the cases.</param>
/// <param name="Port">Null for the usual one, or else any that is free.</param>
/// <param name="Launch">The program and arguments of a process that calls <see cref="Supervisor.Obey"/>.</param>
public sealed record ServerSettings(string Folder, int? Port, IReadOnlyList<string> Launch);

/// <summary>The workbench's web server.</summary>
public static class Server
{
    private const int UsualPort = 8760;

    /// <summary>Serves until Ctrl-C or SIGTERM.</summary>
    /// <exception cref="UsageException">The folder or the port cannot be used.</exception>
    public static void Serve(ServerSettings settings, Terminal terminal)
    {
        try
        {
            RunAsync(settings, line => terminal.Print(line), line => terminal.Tell(line)).GetAwaiter().GetResult();
        }
        catch (WorkspaceException refusal)
        {
            throw new UsageException(refusal.Message);
        }
    }

    private static async Task RunAsync(ServerSettings settings, Action<string> print, Action<string> complain)
    {
        var workspace = new Workspace(settings.Folder);
        Fence.AroundProcess = new(workspace.Folder, Workspace.Name);
        var gate = new Gate();
        using var store = new RunStore(workspace);
        await using var queue = new RunQueue(store, settings.Launch, complain);
        await using var app = Build(workspace, queue, gate, settings.Port ?? (IsFree(UsualPort) ? UsualPort : 0), complain);
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new WorkspaceException(
                $"port {settings.Port ?? UsualPort} is taken or not allowed; give another --port, or leave it out."
            );
        }

        queue.Start(app.Lifetime.ApplicationStopping);
        print($"The workbench for {workspace.Folder} is at");
        print($"{app.Urls.Single()}/?token={gate.Token}");
        print("Open that address in a browser. Press Ctrl-C to stop.");
        await app.WaitForShutdownAsync();
    }

    private static WebApplication Build(Workspace workspace, RunQueue queue, Gate gate, int port, Action<string> complain)
    {
        // An empty builder reads no settings from the environment or the folder, so nothing can move the server off loopback.
        var builder = WebApplication.CreateEmptyBuilder(
            new()
            {
                ApplicationName = typeof(Server).Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
                EnvironmentName = Environments.Production,
            }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, port);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = Api.MaxRequestBytes;
            });
        builder.Logging.AddProvider(new FaultLog(complain));
        builder.Services.AddRouting().AddSingleton(workspace).AddSingleton(queue);
        Api.Describe(builder.Services);
        builder.Services.Configure<KeyManagementOptions>(keys => keys.XmlRepository = new KeysInMemory());

        // The text of a case comes from the browser in one message.
        builder
            .Services.AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = 2L * CaseDocument.MaxMegabytes << 20);

        var app = builder.Build();
        app.Use(gate.CheckAsync);
        app.UseStatusCodePages(page =>
            Gate.Refuse(page.HttpContext, page.HttpContext.Response.StatusCode, Unexplained(page.HttpContext.Response.StatusCode))
        );
        app.UseRouting();
        Assets.Map(app);
        Api.Map(app);

        // The gate's check of Origin does the work of antiforgery tokens, and sets the policy on frames.
        app.MapRazorComponents<Document>()
            .AddInteractiveServerRenderMode(blazor =>
                (blazor.ContentSecurityFrameAncestorsPolicy, blazor.DisableWebSocketCompression) = (null, true)
            )
            .DisableAntiforgery();
        return app;
    }

    private static string Unexplained(int status) =>
        status switch
        {
            404 or 405 => "The workbench has no such address. Its pages start at /, and /api/openapi.json describes its API.",
            413 => "The request is larger than the limit.",
            415 => "Send the body as JSON, with Content-Type: application/json.",
            _ => "The workbench cannot answer this request.",
        };

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
