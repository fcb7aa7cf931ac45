using Bfdn.Hosting.Service;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bfdn.Hosting.Http;

/// <summary>The routes of the operator's controls, which a served mission and a watched run have in common.</summary>
public static class ControlRoutes
{
    public const string Api = "/api/1";

    /// <summary>What a refusal that can be overridden ends with. The page leaves it out, and asks instead.</summary>
    public const string ForceHint = " To do it anyway, add --force, or ?force=true to the route.";

    public static string RouteOf(OperatorOrder order) =>
        Pattern(order.Control).Replace("{target}", Uri.EscapeDataString(order.Target))
        + (order.Force ? QueryString.Create("force", "true") : QueryString.Empty)
            .Add(order.PauseOnly ? QueryString.Create("pause-only", "true") : QueryString.Empty)
            .Add(order.Settings.Length > 0 ? QueryString.Create("settings", order.Settings) : QueryString.Empty).ToUriComponent();

    public static bool NamesRobot(Control control) =>
        control is Control.CarriedBack or Control.Remove or Control.SendHome or Control.Blink or Control.BlackBox || HasOutcome(control);

    /// <summary>The robot carries it out in its own time, and reports how it ended.</summary>
    public static bool HasOutcome(Control control) => control is Control.SelfTest or Control.Calibrate or Control.Configure;

    internal static void Map(IEndpointRouteBuilder routes, Func<OperatorOrder, Task<IResult>> carryOut)
    {
        foreach (Control control in Enum.GetValues<Control>())
        {
            routes.MapPost(Pattern(control), async context =>
            {
                IQueryCollection query = context.Request.Query;
                var order = new OperatorOrder(
                    control, (string?)context.GetRouteValue("target") ?? "", query["force"] == "true", query["settings"].ToString())
                {
                    PauseOnly = query["pause-only"] == "true",
                };
                await (await carryOut(order)).ExecuteAsync(context);
            });
        }
    }

    private static string Pattern(Control control) => control switch
    {
        Control.LookAgain => $"{Api}/cells/{{target}}/{control.ToWord()}",
        _ when NamesRobot(control) => $"{Api}/robots/{{target}}/{control.ToWord()}",
        _ => $"{Api}/{control.ToWord()}",
    };
}
