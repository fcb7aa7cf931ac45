using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Bfdn.Hosting.Flashing;

internal sealed record PublishedRuntime(
    string? Name, string? Version, [property: JsonPropertyName("cdn_url")] Uri? Url,
    [property: JsonPropertyName("checksum_sha256")] string? Sha256);

/// <summary>
/// The runtimes that nanoFramework publishes, through Cloudsmith's API. nanoff's own list has only the last month's.
/// Every failure is an <see cref="HttpRequestException"/>.
/// </summary>
/// <param name="wait">Waits before another try.</param>
public sealed class RuntimeFeed(Uri repository, Func<TimeSpan, Task> wait, CancellationToken cancel) : IDisposable
{
    /// <summary>Names a mirror of the repository.</summary>
    public const string Variable = "BFDN_RUNTIME_FEED";

    private const string Published = "https://api.cloudsmith.io/v1/packages/net-nanoframework/nanoframework-images/";
    private const int Tries = 4;
    private const int MostPages = 100;
    private const int LongestWaitSeconds = 120;

    private readonly HttpClient _client = new() { Timeout = TimeSpan.FromSeconds(60), MaxResponseContentBufferSize = 64 << 20 };

    public static RuntimeFeed Open(CancellationToken cancel) =>
        Uri.TryCreate(Environment.GetEnvironmentVariable(Variable) ?? Published, UriKind.Absolute, out Uri? url)
        && url.Scheme is "http" or "https"
            ? new RuntimeFeed(url, time => Task.Delay(time, cancel), cancel)
            : throw new InputException($"${Variable} must be like {Published}.");

    public void Dispose() => _client.Dispose();

    /// <summary>A target's runtimes, newest first. The service's own order compares versions as text.</summary>
    internal async Task<List<PublishedRuntime>> ListAsync(string target)
    {
        List<PublishedRuntime> all = [];
        for (int page = 1, pages = 1; page <= Math.Min(pages, MostPages); page++)
        {
            using HttpResponseMessage response =
                await GetAsync(new Uri(repository, $"?query={Uri.EscapeDataString($"name:^{target}$")}&page_size=500&page={page}"));
            pages = int.TryParse(Header(response, "X-Pagination-PageTotal"), out int total) ? total : 1;
            try
            {
                all.AddRange(JsonSerializer.Deserialize<PublishedRuntime[]>(
                    await response.Content.ReadAsByteArrayAsync(cancel), JsonSerializerOptions.Web) ?? []);
            }
            catch (JsonException)
            {
                throw new HttpRequestException($"{repository.Host} did not answer with a list of packages.");
            }
        }

        return
        [
            .. all.Where(one => one?.Name == target && one.Url is { IsAbsoluteUri: true, Scheme: "http" or "https" })
                .Where(one => Runtime.IsVersion(one.Version))
                .DistinctBy(one => one.Version).OrderByDescending(one => Version.Parse(one.Version!)),
        ];
    }

    internal async Task<byte[]> DownloadAsync(PublishedRuntime runtime)
    {
        using HttpResponseMessage response = await GetAsync(runtime.Url!);
        byte[] zip = await response.Content.ReadAsByteArrayAsync(cancel);
        return runtime.Sha256 is null || RuntimeLock.Digest(zip).Equals(runtime.Sha256, StringComparison.OrdinalIgnoreCase)
            ? zip
            : throw new HttpRequestException($"runtime {runtime.Version} arrived damaged.");
    }

    private static string? Header(HttpResponseMessage response, string name) =>
        response.Headers.TryGetValues(name, out var values) ? values.First() : null;

    /// <summary>Waits as long as the service asks when it throttles, and ever longer when it fails.</summary>
    private async Task<HttpResponseMessage> GetAsync(Uri url)
    {
        for (int attempt = 1; ; attempt++)
        {
            var pause = TimeSpan.FromSeconds(1 << (attempt - 1));
            bool mayPass;
            string failure;
            try
            {
                HttpResponseMessage response = await _client.GetAsync(url, cancel);
                if (response.IsSuccessStatusCode)
                {
                    return response;
                }

                using (response)
                {
                    pause = response.Headers.RetryAfter?.Delta ?? pause;
                    bool throttled = response.StatusCode == HttpStatusCode.TooManyRequests;
                    mayPass = (throttled || (int)response.StatusCode >= 500) && pause.TotalSeconds <= LongestWaitSeconds;
                    failure = throttled
                        ? $"it limits requests; try again in {pause.TotalSeconds:F0} s."
                        : $"HTTP status {(int)response.StatusCode}.";
                }
            }
            catch (Exception problem) when (problem is HttpRequestException or TaskCanceledException && !cancel.IsCancellationRequested)
            {
                // With no network there is nothing to wait for.
                mayPass = problem is HttpRequestException
                {
                    HttpRequestError: not (HttpRequestError.NameResolutionError or HttpRequestError.ConnectionError),
                };
                failure = problem.Message;
            }

            if (!mayPass || attempt == Tries)
            {
                throw new HttpRequestException($"{url.Host}: {failure}");
            }

            await wait(pause);
        }
    }
}
