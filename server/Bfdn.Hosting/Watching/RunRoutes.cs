using System.Globalization;
using Bfdn.Hosting.Http;
using Bfdn.Hosting.Service;
using Bfdn.Viewer.Page;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bfdn.Hosting.Watching;

/// <summary>The controls of a watched run: those of <see cref="ControlRoutes"/>, and speed and step. Each answers 202 at once.</summary>
internal static class RunRoutes
{
    /// <param name="isBoard">Whether the robot with an index is a real board.</param>
    public static void Map(IEndpointRouteBuilder routes, PlaybackController playback, LiveFeed feed, int robots, Func<int, bool> isBoard)
    {
        ControlRoutes.Map(routes, order => Task.FromResult(order.Control switch
        {
            Control.Pause => Order(playback.Pause),
            Control.Resume => Order(playback.Resume),
            Control.Recall => Order(playback.Recall),
            Control.CarriedBack => CarryBack(Number(order.Target)),
            _ => Refuse("that control is for a mission of 'bfdn serve'."),
        }));
        routes.MapPost($"{ControlRoutes.Api}/step", context => Order(playback.Step).ExecuteAsync(context));
        routes.MapPost($"{ControlRoutes.Api}/speed/{{value}}", context =>
            SetSpeed(Number((string?)context.GetRouteValue("value"))).ExecuteAsync(context));

        IResult SetSpeed(int speed) => speed is >= 0 and <= PlaybackController.TopSpeed
            ? Order(() => playback.SetSpeed(speed))
            : Refuse($"the speed is in rounds a second, up to {PlaybackController.TopSpeed}, or 0 for full speed.");

        IResult CarryBack(int robot) => robot switch
        {
            _ when robot < 1 || robot > robots => Refuse($"the robots are numbered from 1 to {robots}."),
            _ when isBoard(robot - 1) => Refuse($"robot {robot} is a board, which the emulator cannot carry."),
            _ => Order(() => playback.CarryBack(robot - 1)),
        };

        IResult Refuse(string why) => Over() ?? Results.Text(why, statusCode: StatusCodes.Status400BadRequest);

        IResult? Over() =>
            feed.Now is { Snapshot.End: true } ? Results.Text("the mission is over.", statusCode: StatusCodes.Status409Conflict) : null;

        IResult Order(Action order)
        {
            IResult answer = Over() ?? Results.Accepted();
            order();
            return answer;
        }
    }

    private static int Number(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1;
}
