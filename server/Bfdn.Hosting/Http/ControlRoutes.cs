using Bfdn.Hosting.Service;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bfdn.Hosting.Http;

/// <summary>What an operator can tell a mission.</summary>
public enum Control
{
    Pause,
    Resume,
    Recall,
    CarriedBack,
}

/// <summary>The routes of the operator's controls, which a served mission and a watched run have in common.</summary>
public static class ControlRoutes
{
    public const string Api = "/api/1";

    /// <summary>A control's route. The robot is used only by a control that is about one.</summary>
    public static string RouteOf(Control control, string? robot) =>
        $"{Api}/{(NamesRobot(control) ? $"robots/{robot}/" : "")}{HostCounters.Word(control)}";

    public static bool NamesRobot(Control control) => control == Control.CarriedBack;

    /// <param name="carryOut">Takes the control and the name of its robot, if it has one, and gives the response.</param>
    internal static void Map(IEndpointRouteBuilder routes, Func<Control, string, Task<IResult>> carryOut)
    {
        foreach (Control control in Enum.GetValues<Control>())
        {
            routes.MapPost(RouteOf(control, "{robot}"), async context =>
                await (await carryOut(control, (string?)context.GetRouteValue("robot") ?? "")).ExecuteAsync(context));
        }
    }
}
