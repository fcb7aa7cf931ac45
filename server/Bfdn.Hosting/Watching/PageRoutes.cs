using System.Net.WebSockets;
using Bfdn.Emulator;
using Bfdn.Hosting.Http;
using Bfdn.Planner.Missions;
using Bfdn.Viewer.Page;
using Bfdn.Viewer.Pictures;
using Bfdn.Worlds;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Bfdn.Hosting.Watching;

/// <summary>The page and what it reads. Only the map's file needs the planner's thread.</summary>
public static class PageRoutes
{
    private const string NoMapYet = "there is no map yet: no robot has described the root.";

    /// <param name="writeMap">Gives <see cref="MapText"/> from the planner's thread.</param>
    public static void Map(HttpHost http, LiveFeed feed, Func<Task<string?>> writeMap)
    {
        http.Routes.MapGet("/", context => Results.Text(PageBuilder.Live, "text/html; charset=utf-8").ExecuteAsync(context));
        http.Routes.MapGet($"{ControlRoutes.Api}/stream", async context =>
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, http.Stopping);
            try
            {
                await StreamAsync(context, feed, either);
            }
            catch (Exception gone) when (gone is OperationCanceledException or WebSocketException)
            {
                // The browser has gone, or the program is going.
            }
        });
        http.Routes.MapGet($"{ControlRoutes.Api}/map.svg", context =>
        {
            if (feed.Now is not ({ } header, { Map.Nodes.Count: > 0 } snapshot))
            {
                return HttpGuard.Refuse(context, StatusCodes.Status404NotFound, NoMapYet);
            }

            using var svg = new StringWriter { NewLine = "\n" };
            MapPicture.Write(svg, header, snapshot);
            return Results.Text(svg.ToString(), "image/svg+xml; charset=utf-8").ExecuteAsync(context);
        });

        // As with --map, the world decides the format and the extension does not.
        http.Routes.MapGet($"{ControlRoutes.Api}/map.{{extension}}", async context =>
        {
            async Task<IResult> AnswerAsync() => await writeMap() is { } text
                ? Results.Text(text, "text/plain; charset=utf-8")
                : Results.Text(
                    feed.Now is { Header.Tags: true } ? "with --junctions tags the planner learns no map." : NoMapYet,
                    statusCode: StatusCodes.Status404NotFound);
            await (await OperatorRoutes.WhileRunning(AnswerAsync())).ExecuteAsync(context);
        });
    }

    /// <summary>What --map would write now, or null with no map.</summary>
    public static string? MapText(MissionPlanner planner, World? world)
    {
        if (planner.Map.Count == 0 || LearnedMap.Of(planner, world) is not { } map)
        {
            return null;
        }

        using var text = new StringWriter { NewLine = "\n" };
        map.Write(text);
        return text.ToString();
    }

    /// <summary>The token itself stays out of what is printed, which may be a log.</summary>
    public static string Address(HttpHost http, HttpSettings settings) => http.Url + (settings.Token is null ? "" : "?token=TOKEN");

    /// <summary>The same lines, as a response that never ends or over a WebSocket, of which a browser allows more than six.</summary>
    private static async Task StreamAsync(HttpContext context, LiveFeed feed, CancellationTokenSource stop)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            context.Response.ContentType = "application/x-ndjson";
            await feed.StreamAsync(context.Response.Body, stop.Token);
            return;
        }

        using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync();
        using var lines = WebSocketStream.Create(socket, WebSocketMessageType.Binary);
        Task sending = feed.StreamAsync(lines, stop.Token);

        // All that a page ever sends is its farewell.
        Task farewell = socket.ReceiveAsync(new byte[1], stop.Token);
        if (await Task.WhenAny(sending, farewell) == sending && sending.IsCompletedSuccessfully)
        {
            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, stop.Token);
            await farewell.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await stop.CancelAsync();
        await Task.WhenAll(sending, farewell);
    }
}
