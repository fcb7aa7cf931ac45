using System.Diagnostics;
using System.Text.Json;
using Bfdn.Cli.Commands;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;
using Microsoft.Playwright;

namespace Bfdn.Benchmarks;

/// <summary>How smoothly the live page shows 64 robots in a 128×128 maze, in headless Chromium with no GPU.</summary>
internal static class PageBenchmark
{
    private const int Seconds = 10;

    /// <summary>Times each of the page's animation frames, from outside the page's own code.</summary>
    private const string Probe = """
        window.frames_ = [];
        const ask = window.requestAnimationFrame.bind(window);
        window.requestAnimationFrame = (paint) => ask((now) => {
          const start = performance.now();
          paint(now);
          window.frames_.push([now, performance.now() - start]);
        });
        """;

    public static async Task<int> ReportAsync(TextWriter to)
    {
        string maze = Path.GetTempFileName();
        World world = Mazes.WithLoops(128, 128, 800, seed: 1);
        using (StreamWriter file = File.CreateText(maze))
        {
            MazeTextWriter.Write(file, world.Grid!, world.CellOf(World.Root));
        }

        // The mission has a process of its own, as it has for a user.
        string[] args = [typeof(Tool).Assembly.Location, "run", maze, "--robots", "64", "--transport", "direct", "--watch", "--paused",
            "--http", "http://127.0.0.1:0"];
        using Process run =
            Process.Start(new ProcessStartInfo("dotnet", args) { RedirectStandardError = true, RedirectStandardOutput = true })!;
        try
        {
            using IPlaywright driver = await Playwright.CreateAsync();
            await using IBrowser browser = await driver.Chromium.LaunchAsync(new() { ExecutablePath = "/usr/bin/chromium" });
            IPage page = await browser.NewPageAsync();
            await page.AddInitScriptAsync(Probe);
            await page.GotoAsync((await run.StandardError.ReadLineAsync())!.Split(' ')[^1]);

            // Robot 2 has the longest route to draw, of thousands of cells.
            await page.Locator("#fleet label").Nth(1).ClickAsync();
            await page.Locator("#pause").ClickAsync();
            await to.WriteLineAsync(
                $"{"rounds/s",8} {"cells shown",16} {"frames/s",9} {"gap p50",8} {"gap p99",8} {"script p50",11} {"script p99",11}  (ms)");
            foreach (string speed in new[] { "10", "100", "1000", "1000", "10" })
            {
                await page.Locator("#speed").SelectOptionAsync(speed);
                await page.EvaluateAsync("window.frames_.length = 0");
                await Task.Delay(TimeSpan.FromSeconds(Seconds));
                double[][] frames =
                    JsonSerializer.Deserialize<double[][]>(await page.EvaluateAsync<string>("JSON.stringify(window.frames_)"))!;
                double[] gaps = [.. frames.Zip(frames.Skip(1), (a, b) => b[0] - a[0]).Order()];
                double[] script = [.. frames.Select(frame => frame[1]).Order()];
                await to.WriteLineAsync(
                    $"{speed,8} {await page.Locator("#figures dd").Nth(1).TextContentAsync(),16} {1000 / gaps.Average(),9:0} "
                    + $"{gaps[gaps.Length / 2],8:0.0} {gaps[gaps.Length * 99 / 100],8:0.0} "
                    + $"{script[script.Length / 2],11:0.0} {script[script.Length * 99 / 100],11:0.0}");
            }

            return 0;
        }
        finally
        {
            run.Kill();
            File.Delete(maze);
        }
    }
}
