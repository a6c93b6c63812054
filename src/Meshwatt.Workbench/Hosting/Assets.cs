using System.Reflection;
using Meshwatt.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Meshwatt.Workbench.Hosting;

/// <summary>
/// Serves each .css, .js and .svg file of this project at <c>/assets/NAME</c>, whatever its folder.
/// Every page links all the stylesheets, and loads Plotly and then all the scripts, as modules.
/// </summary>
internal static class Assets
{
    private const string Prefix = "assets/";

    private static readonly Assembly Own = typeof(Assets).Assembly;
    private static readonly string[] Names =
    [
        .. Own.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal),
    ];

    /// <summary>The shared stylesheet comes first, so that the others can override it.</summary>
    public static IEnumerable<string> Styles =>
        Names.Where(name => name.EndsWith(".css", StringComparison.Ordinal)).OrderBy(name => name != Prefix + "workbench.css");

    public static IEnumerable<string> Scripts => Names.Where(name => name.EndsWith(".js", StringComparison.Ordinal));

    public static void Map(IEndpointRouteBuilder routes)
    {
        Map(routes, "_framework/blazor.web.js", Own, "blazor.web.js");
        Map(routes, Prefix + "plotly.min.js", typeof(Report).Assembly, "plotly.min.js");
        Array.ForEach(Names, name => Map(routes, name, Own, name));
    }

    private static void Map(IEndpointRouteBuilder routes, string route, Assembly assembly, string resource)
    {
        var type = Path.GetExtension(resource) switch
        {
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/javascript",
        };
        routes
            .MapGet(route, context =>
            {
                context.Response.Headers.CacheControl = "no-cache";
                return TypedResults
                    .Stream(
                        assembly.GetManifestResourceStream(resource)!,
                        $"{type}; charset=utf-8",
                        entityTag: new($"\"{assembly.ManifestModule.ModuleVersionId:N}\"")
                    )
                    .ExecuteAsync(context);
            })
            .ExcludeFromDescription();
    }
}
