using System.Collections.Concurrent;
using Bfdn.Tests.Support;
using Microsoft.Playwright;

namespace Bfdn.Tests.Watching;

/// <summary>
/// A page in Debian's Chromium, or in the Firefox that BFDN_FIREFOX names. Closing it fails the test if a script threw, or anything
/// was fetched from elsewhere.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    private const string Chromium = "/usr/bin/chromium";

    private static readonly string? Firefox = Environment.GetEnvironmentVariable("BFDN_FIREFOX");

    private static readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> Shared = new(async () =>
    {
        Assertions.SetDefaultExpectTimeout((float)RunningTool.Patience.TotalMilliseconds);
        var driver = await Playwright.CreateAsync();
        return (driver, Firefox is null
            ? await driver.Chromium.LaunchAsync(new() { ExecutablePath = Chromium })
            : await driver.Firefox.LaunchAsync(new() { ExecutablePath = Firefox, Channel = "moz-firefox" }));
    });

    private readonly ConcurrentQueue<string> _problems = new();

    private Tab(IPage page) => Page = page;

    public IPage Page { get; }

    public ILocator this[string selector] => Page.Locator(selector);

    /// <summary>With reduced motion a replay waits to be played, and robots are drawn where they are at once.</summary>
    public static async Task<Tab> OpenAsync(string address, BrowserNewContextOptions? options = null)
    {
        Repository.Require(File.Exists(Firefox ?? Chromium), "Chromium is missing; install Debian's chromium");
        var context = await (await Shared.Value).Browser.NewContextAsync(options ?? new() { ReducedMotion = ReducedMotion.Reduce });
        context.SetDefaultTimeout((float)RunningTool.Patience.TotalMilliseconds);
        var (tab, url) = (new Tab(await context.NewPageAsync()), new Uri(address));
        tab.Page.PageError += (_, error) => tab._problems.Enqueue(error);
        tab.Page.Console += (_, message) => tab.Note(message.Text, message.Text.Contains("Content Security Policy"));
        tab.Page.Request += (_, request) =>
            tab.Note(request.Url,
                !request.Url.StartsWith(url.IsFile ? url.AbsoluteUri : url.GetLeftPart(UriPartial.Authority), StringComparison.Ordinal));
        await tab.Page.GotoAsync(url.AbsoluteUri);
        return tab;
    }

    public static async Task CloseBrowserAsync()
    {
        if (Shared.IsValueCreated)
        {
            var (driver, browser) = await Shared.Value;
            await browser.CloseAsync();
            driver.Dispose();
        }
    }

    public Task ShowsAsync(string selector, string text) => Assertions.Expect(this[selector]).ToContainTextAsync(text);

    /// <summary>One of the large figures: 0 is the round, 1 the nodes visited.</summary>
    public Task FigureIsAsync(int index, string text) => Assertions.Expect(this["#figures dd"].Nth(index)).ToHaveTextAsync(text);

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    /// <summary>The pixels of a canvas, once the page has painted what it has.</summary>
    public Task<string> PictureAsync(string canvas) => this[canvas].EvaluateAsync<string>("""
        async (canvas) => {
          do {
            await new Promise(requestAnimationFrame);
          } while (document.getElementById("stage").ariaBusy === "true");
          return canvas.toDataURL();
        }
        """);

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.IsEmpty(_problems, string.Join('\n', _problems));
    }

    private void Note(string problem, bool isOne)
    {
        if (isOne)
        {
            _problems.Enqueue(problem);
        }
    }
}
