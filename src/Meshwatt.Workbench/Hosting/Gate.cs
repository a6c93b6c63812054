using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Meshwatt.Workbench.Hosting;

/// <summary>
/// Stands before every route, the WebSocket too.
/// It lets in only what names this server, comes from its own pages or from no page, and has the token.
/// </summary>
internal sealed class Gate
{
    private const string Policy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        + "object-src 'none'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(40, lowercase: true);

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var (request, response, port) = (context.Request, context.Response, context.Connection.LocalPort);
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // Another name for this address is how a web page would pass for one of ours.
        if (request.Host.Host.ToUpperInvariant() is not ("127.0.0.1" or "LOCALHOST") || (request.Host.Port ?? 80) != port)
        {
            return Refuse(
                context,
                StatusCodes.Status403Forbidden,
                Invariant($"The workbench answers only as 127.0.0.1:{port} or localhost:{port}.")
            );
        }

        if (
            request.Headers.Origin is { Count: > 0 } origin
            && !string.Equals(origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase)
        )
        {
            return Refuse(context, StatusCodes.Status403Forbidden, "The workbench takes no requests from other sites' pages.");
        }

        if (
            request.Headers.Authorization.ToString().Split(' ') is [var scheme, var bearer]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
            && IsToken(bearer)
        )
        {
            return next(context);
        }

        // Browsers share cookies between the ports of a host, so each server names its own.
        var cookie = Invariant($"meshwatt-{port}");
        if (HttpMethods.IsGet(request.Method) && IsToken(request.Query["token"]))
        {
            response.Cookies.Append(cookie, Token, new() { HttpOnly = true, SameSite = SameSiteMode.Strict });
            response.Redirect($"http://{request.Host}{request.Path}{QueryString.Create(request.Query.Where(pair => pair.Key != "token"))}");
            return Task.CompletedTask;
        }

        return !IsToken(request.Cookies[cookie])
                ? Refuse(
                    context,
                    StatusCodes.Status401Unauthorized,
                    "Open the address that meshwatt serve printed, with its token, "
                        + "or send the token as Authorization: Bearer TOKEN. Each start makes a new one."
                )
            : request.Headers.Origin.Count == 0 && (!HttpMethods.IsGet(request.Method) || request.Headers.Upgrade.Count > 0)
                ? Refuse(
                    context,
                    StatusCodes.Status403Forbidden,
                    "A request that does not come from the workbench's pages must send the token as Authorization: Bearer TOKEN."
                )
            : next(context);
    }

    public static Task Refuse(HttpContext context, int status, string message)
    {
        if (status == StatusCodes.Status401Unauthorized)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
        }

        return (
            context.Request.Path.StartsWithSegments("/api")
                ? Microsoft.AspNetCore.Http.Results.Problem(message, statusCode: status)
                : TypedResults.Text(message, statusCode: status)
        ).ExecuteAsync(context);
    }

    private bool IsToken(string? text) =>
        text is not null && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(text), Encoding.UTF8.GetBytes(Token));
}
