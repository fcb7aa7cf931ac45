namespace Bfdn.Tests.Watching;

/// <summary>The tests of the page share one browser.</summary>
[TestClass]
public static class BrowserCleanup
{
    [AssemblyCleanup]
    public static Task CloseBrowser() => Tab.CloseBrowserAsync();
}
