using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner.Missions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bfdn.Hosting.Http;

/// <summary>Health, metrics, status and the operator's controls. A control answers with the status, once it is in the journal.</summary>
public static class OperatorRoutes
{
    public const string Api = "/api/1";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public static void Map(IEndpointRouteBuilder routes, PlannerHost host, EmbeddedBroker? broker)
    {
        void Get(string route, Func<HttpContext, Task> answer) => routes.MapGet(route, WhileRunning(answer));
        void Control(string name, Action<MissionPlanner> command) => routes.MapPost($"{Api}/{name}", WhileRunning(async context =>
        {
            await host.InvokeAsync(planner =>
            {
                command(planner);
                return true;
            }).WaitAsync(Patience);
            await StatusAsync(context, host);
        }));

        Get("/health", async context => await (await host.InvokeAsync(_ => host.IsConnected).WaitAsync(Patience)
            ? Results.Text("ok").ExecuteAsync(context)
            : HttpGuard.Refuse(context, StatusCodes.Status503ServiceUnavailable, "the planner has no connection to its broker.")));
        Get("/metrics", async context =>
        {
            Prometheus.CollectorRegistry metrics = await host.InvokeAsync(_ => PlannerMetrics.Of(host, broker)).WaitAsync(Patience);
            context.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
            await metrics.CollectAndExportAsTextAsync(context.Response.Body, context.RequestAborted);
        });
        Get($"{Api}/status", context => StatusAsync(context, host));
        Control("pause", planner => planner.Pause());
        Control("resume", planner => planner.Resume());
        Control("recall", planner => planner.Recall());
        routes.MapPost($"{Api}/robots/{{robot}}/carried-back", WhileRunning(async context =>
        {
            string robot = (string)context.GetRouteValue("robot")!;
            await (await host.InvokeAsync(planner => planner.CarryBack(robot)).WaitAsync(Patience)
                ? StatusAsync(context, host)
                : HttpGuard.Refuse(context, StatusCodes.Status404NotFound, "no robot of that name has joined; 'bfdn status' lists them."));
        }));
    }

    private static async Task StatusAsync(HttpContext context, PlannerHost host) =>
        await context.Response.WriteAsJsonAsync(
            await host.InvokeAsync(_ => MissionStatus.Of(host)).WaitAsync(Patience), MissionStatus.Format);

    private static RequestDelegate WhileRunning(Func<HttpContext, Task> answer) => async context =>
    {
        try
        {
            await answer(context);
        }
        catch (Exception problem) when (problem is OperationCanceledException or TimeoutException && !context.Response.HasStarted)
        {
            await HttpGuard.Refuse(context, StatusCodes.Status503ServiceUnavailable, "the planner is stopping, or is stuck on its disk.");
        }
    };
}
