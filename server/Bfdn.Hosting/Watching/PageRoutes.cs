using Bfdn.Hosting.Http;
using Bfdn.Viewer.Page;
using Bfdn.Viewer.Pictures;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Bfdn.Hosting.Watching;

/// <summary>The page and what it reads. None of these routes touches the planner's thread.</summary>
public static class PageRoutes
{
    public static void Map(HttpHost http, LiveFeed feed)
    {
        http.Routes.MapGet("/", context => Results.Text(PageBuilder.Live, "text/html; charset=utf-8").ExecuteAsync(context));
        http.Routes.MapGet($"{ControlRoutes.Api}/stream", async context =>
        {
            context.Response.ContentType = "application/x-ndjson";
            using var either = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, http.Stopping);
            try
            {
                await feed.StreamAsync(context.Response.Body, either.Token);
            }
            catch (OperationCanceledException)
            {
                // The browser has gone, or the program is going.
            }
        });
        http.Routes.MapGet($"{ControlRoutes.Api}/map.svg", context =>
        {
            if (feed.Now is not ({ } header, { Map.Nodes.Count: > 0 } snapshot))
            {
                return HttpGuard.Refuse(context, StatusCodes.Status404NotFound, "there is no map yet: no robot has described the root.");
            }

            using var svg = new StringWriter { NewLine = "\n" };
            MapPicture.Write(svg, header, snapshot);
            return Results.Text(svg.ToString(), "image/svg+xml; charset=utf-8").ExecuteAsync(context);
        });
    }

    /// <summary>The token itself stays out of what is printed, which may be a log.</summary>
    public static string Address(HttpHost http, HttpSettings settings) => http.Url + (settings.Token is null ? "" : "?token=TOKEN");
}
