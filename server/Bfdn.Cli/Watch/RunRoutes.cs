using System.Globalization;
using Bfdn.Cli.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bfdn.Cli.Watch;

/// <summary>The controls of a watched run: those of <see cref="OperatorRoutes"/>, and speed and step. Each answers 202 at once.</summary>
internal static class RunRoutes
{
    /// <param name="isBoard">Whether the robot with an index is a real board.</param>
    public static void Map(IEndpointRouteBuilder routes, Conductor conductor, LiveFeed feed, int robots, Func<int, bool> isBoard)
    {
        void Control(string route, Func<HttpContext, string?> order) => routes.MapPost($"{OperatorRoutes.Api}/{route}", context =>
            feed.Now is { Moment.End: true } ? HttpGuard.Refuse(context, StatusCodes.Status409Conflict, "the mission is over.")
            : order(context) is { } mistake ? HttpGuard.Refuse(context, StatusCodes.Status400BadRequest, mistake)
            : Results.Accepted().ExecuteAsync(context));

        Control("pause", _ => Done(conductor.Pause));
        Control("resume", _ => Done(conductor.Resume));
        Control("recall", _ => Done(conductor.Recall));
        Control("step", _ => Done(conductor.Step));
        Control("speed/{value}", context => Number(context) is >= 0 and <= Conductor.TopSpeed and var speed
            ? Done(() => conductor.SetSpeed(speed))
            : $"the speed is in rounds a second, up to {Conductor.TopSpeed}, or 0 for full speed.");
        Control("robots/{value}/carried-back", context =>
            Number(context) is var robot && (robot < 1 || robot > robots) ? $"the robots are numbered from 1 to {robots}."
            : isBoard(robot - 1) ? $"robot {robot} is a board, which the emulator cannot carry."
            : Done(() => conductor.CarryBack(robot - 1)));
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
