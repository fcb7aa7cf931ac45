using System.Globalization;
using Bfdn.Hosting.Http;
using Bfdn.Viewer.Page;
using Bfdn.Viewer.Snapshots;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bfdn.Hosting.Watching;

/// <summary>The controls of a watched run: those of <see cref="OperatorRoutes"/>, and speed and step. Each answers 202 at once.</summary>
internal static class RunRoutes
{
    /// <param name="isBoard">Whether the robot with an index is a real board.</param>
    public static void Map(IEndpointRouteBuilder routes, PlaybackController playback, LiveFeed feed, int robots, Func<int, bool> isBoard)
    {
        void Control(string route, Func<HttpContext, string?> order) => routes.MapPost($"{OperatorRoutes.Api}/{route}", context =>
            feed.Now is { Snapshot.End: true } ? HttpGuard.Refuse(context, StatusCodes.Status409Conflict, "the mission is over.")
            : order(context) is { } mistake ? HttpGuard.Refuse(context, StatusCodes.Status400BadRequest, mistake)
            : Results.Accepted().ExecuteAsync(context));

        Control("pause", _ => Done(playback.Pause));
        Control("resume", _ => Done(playback.Resume));
        Control("recall", _ => Done(playback.Recall));
        Control("step", _ => Done(playback.Step));
        Control("speed/{value}", context => Number(context) is >= 0 and <= PlaybackController.TopSpeed and var speed
            ? Done(() => playback.SetSpeed(speed))
            : $"the speed is in rounds a second, up to {PlaybackController.TopSpeed}, or 0 for full speed.");
        Control("robots/{value}/carried-back", context =>
            Number(context) is var robot && (robot < 1 || robot > robots) ? $"the robots are numbered from 1 to {robots}."
            : isBoard(robot - 1) ? $"robot {robot} is a board, which the emulator cannot carry."
            : Done(() => playback.CarryBack(robot - 1)));
    }

    private static int Number(HttpContext context) =>
        int.TryParse((string?)context.GetRouteValue("value"), NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : -1;

    private static string? Done(Action order)
    {
        order();
        return null;
    }
}
