using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Bfdn.Hosting.Http;

/// <summary>Health, metrics, status and the operator's controls. A control answers with the status, once it is in the journal.</summary>
public static class OperatorRoutes
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public static void Map(IEndpointRouteBuilder routes, PlannerHost host, EmbeddedBroker? broker)
    {
        void Get(string route, Func<Task<IResult>> answer) =>
            routes.MapGet(route, async context => await (await WhileRunning(answer())).ExecuteAsync(context));

        Get("/health", async () => await host.InvokeAsync(_ => host.IsConnected)
            ? Results.Text("ok")
            : Results.Text("the planner has no connection to its broker.", statusCode: StatusCodes.Status503ServiceUnavailable));
        Get("/metrics", async () =>
        {
            Prometheus.CollectorRegistry metrics = await host.InvokeAsync(_ => PlannerMetrics.Of(host, broker));
            return Results.Stream(body => metrics.CollectAndExportAsTextAsync(body), "text/plain; version=0.0.4; charset=utf-8");
        });
        Get($"{ControlRoutes.Api}/status", () => StatusAsync(host));
        ControlRoutes.Map(routes, order => WhileRunning(CarryOutAsync(host, order)));
    }

    private static async Task<IResult> CarryOutAsync(PlannerHost host, OperatorOrder order)
    {
        try
        {
            await OperatorControls.CarryOutAsync(host, order);
            return await StatusAsync(host);
        }
        catch (RefusedException refusal)
        {
            return refusal.Kind switch
            {
                RefusalKind.Unknown => Results.Text(refusal.Message, statusCode: StatusCodes.Status404NotFound),
                RefusalKind.NeedsForce =>
                    Results.Text(refusal.Message + ControlRoutes.ForceHint, statusCode: StatusCodes.Status409Conflict),
                _ => Results.Text(refusal.Message, statusCode: StatusCodes.Status422UnprocessableEntity),
            };
        }
    }

    private static async Task<IResult> StatusAsync(PlannerHost host) =>
        Results.Json(await host.InvokeAsync(_ => MissionStatus.Of(host)), MissionStatus.Format);

    internal static async Task<IResult> WhileRunning(Task<IResult> answer)
    {
        try
        {
            return await answer.WaitAsync(Patience);
        }
        catch (Exception problem) when (problem is OperationCanceledException or TimeoutException)
        {
            return Results.Text("the planner is stopping, or is stuck on its disk.", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }
}
