using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Meshwatt.Results;
using Meshwatt.Workbench.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.OpenApi;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Meshwatt.Workbench.Hosting;

/// <summary>The HTTP API. Whatever is refused is answered as problem details, whose <c>detail</c> says how to mend it.</summary>
internal static class Api
{
    /// <summary>Of every request but an upload.</summary>
    public const long MaxRequestBytes = 1 << 20;

    /// <summary>A report runs its own scripts, but as a stranger to this server.</summary>
    private const string ReportPolicy =
        "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; "
        + "script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; frame-ancestors 'none'";

    private const string AnOrder = """{"case": "site.yaml", "study": "plan", "options": {"gap": "1%"}}""";

    private static readonly TimeSpan BetweenEvents = TimeSpan.FromSeconds(0.2);

    public static void Describe(IServiceCollection services) =>
        services
            .ConfigureHttpJsonOptions(json => RunJson.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .AddOpenApi("openapi", options => options.AddDocumentTransformer((document, _, _) => Introduce(document)));

    public static void Map(WebApplication app)
    {
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/api"), api => api.Use(ExplainAsync));
        app.MapOpenApi("/api/{documentName}.json");
        var api = app.MapGroup("/api").WithTags("Workbench").ProducesProblem(Status401Unauthorized).ProducesProblem(Status403Forbidden);
        api.MapGet("/studies", IReadOnlyList<Study> () => [.. OfferedStudies.All.Select(Study.Of)])
            .Named("listStudies", "List the studies and their options.");
        api.MapGet("/cases", (Workspace workspace) => workspace.Cases()).Named("listCases", "List the cases in the folder.");
        api.MapPut("/files", UploadAsync)
            .Accepts<Stream>("application/octet-stream", "*/*")
            .Named(
                "uploadFile",
                $"Store a case or a data file of at most {Workspace.MaxUploadMegabytes} MB.",
                Status400BadRequest,
                Status409Conflict,
                Status413PayloadTooLarge
            );
        api.MapPost("/runs", (Order order, RunQueue queue) =>
                queue.Submit(order) is var run ? TypedResults.Accepted($"/api/{Shell.Links.Run(run.Id)}", run) : null
            )
            .Named(
                "submitRun",
                $"Queue a study. At most {RunQueue.MostWaiting} runs may wait.",
                Status400BadRequest,
                Status413PayloadTooLarge,
                Status429TooManyRequests
            );
        api.MapGet("/runs", (RunQueue queue) => queue.All).Named("listRuns", "List the runs, the newest first.");

        var one = api.MapGroup("/runs/{id:int}").ProducesProblem(Status404NotFound);
        one.MapGet("", (int id, RunQueue queue) => queue.Get(id)).Named("getRun", "Give a run's state, and the names of its files.");
        one.MapGet("/events", (int id, RunQueue queue, IHostApplicationLifetime server, CancellationToken cancellation) =>
                TypedResults.ServerSentEvents(EventsAsync(queue, queue.Get(id), server.ApplicationStopping, cancellation))
            )
            .Produces<string>(contentType: "text/event-stream")
            .Named(
                "followRun",
                "Follow a run to its end. A `progress` event has seconds, stage, cost, bound and gap; "
                    + "a `run` event has the run, at the start and at each change."
            );
        one.MapPost("/stop", (int id, RunQueue queue) => queue.Stop(id))
            .Named("stopRun", "Cancel a run that waits, or end a search with its best plan. A second request ends it at once.");
        one.MapDelete("", Delete).Named("deleteRun", "Delete a run that has ended, with its files.", Status409Conflict);
        one.MapGet("/files/{name}", Fetch)
            .Produces<Stream>(contentType: "application/octet-stream")
            .Named("fetchFile", "Fetch one of a run's files, such as result.json or report.html.");
    }

    private static Task Introduce(OpenApiDocument document)
    {
        var token = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "The token in the address that meshwatt serve prints.",
        };
        document.Info = new()
        {
            Title = "Meshwatt workbench",
            Version = ResultFormat.Version,
            Description = "Submit, follow, stop and fetch studies of the cases in one folder.",
        };
        document.Components ??= new();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme> { ["token"] = token };
        document.Security = [new() { [new("token", document)] = [] }];
        return Task.CompletedTask;
    }

    private static void Named(this RouteHandlerBuilder route, string name, string summary, params int[] refusals) =>
        _ = refusals.Aggregate(route.WithName(name).WithSummary(summary), (described, status) => described.ProducesProblem(status));

    private static async Task ExplainAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error)
            when (error is WorkspaceException or CaseException or BadHttpRequestException && !context.Response.HasStarted)
        {
            var (status, detail) = error switch
            {
                NoSuchRunException => (Status404NotFound, error.Message),
                QueueFullException => (Status429TooManyRequests, error.Message),
                RunBusyException or StaleVersionException => (Status409Conflict, error.Message),
                TooLargeException => (Status413PayloadTooLarge, error.Message),
                CaseException mistakes => (Status400BadRequest, string.Join('\n', mistakes.Problems)),
                BadHttpRequestException { StatusCode: Status400BadRequest } bad when HttpMethods.IsPost(context.Request.Method) => (
                    Status400BadRequest,
                    $"the body is not an order, at {(bad.InnerException as JsonException)?.Path ?? "$"}; send JSON such as {AnOrder}."
                ),
                BadHttpRequestException bad => (bad.StatusCode, error.Message),
                _ => (Status400BadRequest, error.Message),
            };
            await TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);
        }
    }

    private static async Task<NoContent> UploadAsync(HttpContext context, Workspace workspace, string path, bool overwrite = false)
    {
        // The workspace counts the bytes itself, and words the refusal.
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        await workspace.UploadAsync(
            path,
            context.Request.ContentLength > Workspace.MaxUploadBytes
                ? throw new TooLargeException(path, Workspace.MaxUploadMegabytes)
                : context.Request.Body,
            overwrite,
            context.RequestAborted
        );
        return TypedResults.NoContent();
    }

    private static NoContent Delete(int id, RunQueue queue)
    {
        queue.Delete(id);
        return TypedResults.NoContent();
    }

    /// <summary>Only a report is shown in the browser; the rest are downloads.</summary>
    private static FileStreamHttpResult Fetch(int id, string name, RunQueue queue, HttpResponse response)
    {
        var path = queue.Store.PathOf(queue.Get(id).Id, name);
        var type = Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".json" => "application/json",
            ".csv" => "text/csv; charset=utf-8",
            ".xlsx" => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            _ => "application/octet-stream",
        };
        response.Headers.ContentSecurityPolicy = ReportPolicy;
        return TypedResults.Stream(
            Workspace.Attempt(name, () => File.OpenRead(path)),
            type,
            Path.GetExtension(name) == ".html" ? null : name
        );
    }

    private static async IAsyncEnumerable<SseItem<object>> EventsAsync(
        RunQueue queue,
        Run first,
        CancellationToken closing,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var (told, seconds, atThatTime) = ((Run?)null, -1.0, new HashSet<Progress>());
        bool IsNew(Progress point) => point.Seconds > seconds || (point.Seconds == seconds && !atThatTime.Contains(point));
        for (var run = first; run is not null && !closing.IsCancellationRequested; run = queue.Find(first.Id))
        {
            foreach (var point in queue.ProgressOf(run.Id).Where(IsNew))
            {
                (seconds, atThatTime) = (point.Seconds, point.Seconds > seconds ? [point] : [.. atThatTime, point]);
                yield return new(point, "progress");
            }

            if (!ReferenceEquals(run, told))
            {
                yield return new(told = run, "run");
            }

            if (run.IsOver)
            {
                break;
            }

            await Task.Delay(BetweenEvents, cancellation);
        }
    }
}
