using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Bfdn.Tests.Flashing;

/// <summary>Cloudsmith's list of packages on loopback, which pages and throttles as its documentation says.</summary>
internal sealed class PackageService : IAsyncDisposable
{
    private const int PageSize = 3;

    private readonly WebApplication _server;
    private readonly List<(string Target, string Version, byte[] Zip)> _packages = [];

    public PackageService()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        _server = builder.Build();
        _server.Run(AnswerAsync);
        _server.StartAsync().Wait();
    }

    public Uri Url => new(_server.Urls.Single() + "/images/");

    /// <summary>What the next requests get: an HTTP status, "429 SECONDS", "html", "damaged", or "" for the right answer.</summary>
    public Queue<string> Mishaps { get; } = [];

    public int Requests { get; private set; }

    public int Downloads { get; private set; }

    /// <param name="net">Null for a build from before the zips listed their checksums.</param>
    public void Publish(string version, uint? net, uint core = FlashFolder.CoreChecksum, string target = "ESP32_PSRAM_REV3")
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            using var list = new StreamWriter(zip.CreateEntry(net is null ? "nanoCLR.bin" : "native_assemblies.csv").Open());
            list.Write($"mscorlib,100.5.0.24,0x{core:X8}\r\nSystem.Net,100.2.0.14,0x{net:X8}");
        }

        _packages.Add((target, version, bytes.ToArray()));
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private async Task AnswerAsync(HttpContext context)
    {
        Requests++;
        var (request, response) = (context.Request, context.Response);
        var mishap = Mishaps.TryDequeue(out var next) ? next.Split(' ') : [""];
        if (int.TryParse(mishap[0], out var status))
        {
            response.StatusCode = status;
            response.Headers.RetryAfter = mishap.ElementAtOrDefault(1);
            await response.WriteAsJsonAsync(new { detail = "Request was throttled." });
        }
        else if (mishap[0] == "html")
        {
            await response.WriteAsync("<html>Sign in to use this network.</html>");
        }
        else if (request.Path.StartsWithSegments("/images"))
        {
            await ListAsync(request, response);
        }
        else
        {
            Downloads++;
            var zip = _packages.Single(one => request.Path == $"/{one.Target}/{one.Version}").Zip;
            await response.Body.WriteAsync(mishap[0] == "damaged" ? zip.AsMemory(1) : zip);
        }
    }

    private Task ListAsync(HttpRequest request, HttpResponse response)
    {
        var pages = _packages.Where(one => request.Query["query"] == $"name:^{one.Target}$").Reverse().Chunk(PageSize).ToList();
        if (pages.Count == 0)
        {
            return response.WriteAsync("[]");
        }

        if (!int.TryParse(request.Query["page"], out var page) || page > pages.Count)
        {
            response.StatusCode = 404;
            return response.WriteAsJsonAsync(new { detail = "Invalid page." });
        }

        response.Headers["X-Pagination-PageTotal"] = $"{pages.Count}";
        return response.WriteAsJsonAsync(pages[page - 1].Select(one => new
        {
            name = one.Target,
            version = one.Version,
            cdn_url = new Uri(Url, $"/{one.Target}/{one.Version}"),
            checksum_sha256 = Convert.ToHexStringLower(SHA256.HashData(one.Zip)),
        }));
    }
}
