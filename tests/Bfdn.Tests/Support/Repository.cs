namespace Bfdn.Tests.Support;

/// <summary>Finds the checkout, and the optional things that some tests need.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A path in the corpus: the folder named by BFDN_CORPUS, else ../shared/corpus.</summary>
    public static string Corpus(string relative = "")
    {
        var corpus = Environment.GetEnvironmentVariable("BFDN_CORPUS") ?? PathOf("../shared/corpus");
        Require(Directory.Exists(corpus), "the maze corpus is missing; set BFDN_CORPUS to its folder");
        return Path.GetFullPath(Path.Combine(corpus, relative));
    }

    /// <summary>Skips the test with a reason. Under .ci/run, which provides everything, it fails instead.</summary>
    public static void Require(bool present, string reason)
    {
        if (!present)
        {
            Assert.IsNull(Environment.GetEnvironmentVariable("BFDN_NO_SKIPS"), reason);
            Assert.Inconclusive($"Skipped: {reason}.");
        }
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "bfdn.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
