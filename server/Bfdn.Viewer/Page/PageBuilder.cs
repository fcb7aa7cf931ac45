using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Bfdn.Viewer.Page;

/// <summary>Puts the page's sources (server/page/src) into one document, which is the same for a live mission and a replay.</summary>
public static partial class PageBuilder
{
    private const string RecordingMark = "<!--recording-->";

    private static readonly string Script = Bundle("main.js", []);
    private static readonly string Style = Resource("theme.css") + Resource("page.css") + Resource("incidents.css");

    /// <summary>Nothing may run or load but the page itself, whatever a name in it says.</summary>
    private static readonly string Policy =
        $"default-src 'none'; script-src '{Hash(Script)}'; style-src '{Hash(Style)}'; img-src data:; connect-src 'self'; base-uri 'none'";

    public static string Live { get; } = Resource("index.html")
        .Replace("<!--policy-->", $"<meta http-equiv=\"Content-Security-Policy\" content=\"{Policy}\">", StringComparison.Ordinal)
        .Replace("<!--style-->", $"<style>{Style}</style>", StringComparison.Ordinal)
        .Replace("<!--script-->", $"<script type=\"module\">{Script}</script>", StringComparison.Ordinal);

    /// <summary>The page with a gzipped recording inside it.</summary>
    public static void WriteReplay(TextWriter to, ReadOnlySpan<byte> recording)
    {
        string[] halves = Live.Split(RecordingMark);
        to.Write(halves[0]);
        to.Write($"<script id=\"recording\" type=\"application/gzip\">{Convert.ToBase64String(recording)}</script>");
        to.Write(halves[1]);
    }

    /// <summary>
    /// A page opened from a file cannot import modules, so each is pasted in after those it imports. They share one scope.
    /// </summary>
    private static string Bundle(string module, HashSet<string> done) => done.Add(module)
        ? Export().Replace(Import().Replace(Resource(module), import => Bundle(import.Groups[1].Value, done)), "")
        : "";

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PageBuilder).Assembly.GetManifestResourceStream($"page/{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    [GeneratedRegex("""^import \{[^}]*\} from "\./([\w-]+\.js)";\n""", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex("^export ", RegexOptions.Multiline)]
    private static partial Regex Export();
}
