using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Bfdn.Cli.Options;
using Bfdn.Hosting.Http;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;

namespace Bfdn.Cli.Commands;

/// <summary>Calls the routes of a running planner.</summary>
internal sealed class PlannerClient(Uri planner, string? token)
{
    /// <param name="order">Null to ask only for the status.</param>
    /// <exception cref="InputException">The planner cannot be reached, or refuses.</exception>
    public async Task<MissionStatus> AskAsync(OperatorOrder? order, CancellationToken cancel)
    {
        string route = order is null ? $"{ControlRoutes.Api}/status" : ControlRoutes.RouteOf(order);

        // A planner is on this machine or its network, and the token is for it alone.
        using var client =
            new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }) { Timeout = TimeSpan.FromSeconds(30) };
        using var request = new HttpRequestMessage(order is null ? HttpMethod.Get : HttpMethod.Post, new Uri(planner, route));
        request.Headers.Add(HttpGuard.IntentHeader, "1");
        request.Headers.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        try
        {
            using HttpResponseMessage response = await client.SendAsync(request, cancel);
            string body = await response.Content.ReadAsStringAsync(cancel);
            return response.IsSuccessStatusCode
                ? JsonSerializer.Deserialize<MissionStatus>(body, MissionStatus.Format) ?? throw new JsonException()
                : throw new InputException(Refusal(response, body));
        }
        catch (JsonException problem)
        {
            throw new InputException($"what answers at {planner} is not a bfdn planner.", problem);
        }
        catch (Exception problem) when (problem is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            throw new InputException(
                $"cannot reach a planner at {planner}: {BrokerAddress.Reason(problem)} 'bfdn serve' logs the address for --http.", problem);
        }
    }

    private string Refusal(HttpResponseMessage response, string body)
    {
        if (response.StatusCode == HttpStatusCode.Unauthorized)
        {
            return $"the planner at {planner} needs its token{(token is null ? "" : ", and the one given is another")}: "
                + $"give it with --token-file or ${HttpOptions.TokenVariable}.";
        }

        // Anything may answer at a wrong address, so only a short line of plain text is shown.
        bool isOneLine = body.Length is > 0 and < 1000 && !body.Any(char.IsControl)
            && response.Content.Headers.ContentType?.MediaType == "text/plain";
        return $"{planner} refused: {(isOneLine ? body : $"HTTP status {(int)response.StatusCode}.")}";
    }
}
