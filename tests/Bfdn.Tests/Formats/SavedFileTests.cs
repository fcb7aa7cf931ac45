using System.Text;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

/// <summary>Files as people save, type and paste them.</summary>
[TestClass]
public class SavedFileTests
{
    private static readonly Encoding Windows = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static readonly Dictionary<string, Func<string, byte[]>> Ways = new()
    {
        ["clean"] = Utf8,
        ["UTF-8 with a mark"] = text => Marked(Encoding.UTF8, text),
        ["UTF-16"] = text => Marked(Encoding.Unicode, text.ReplaceLineEndings("\r\n")),
        ["UTF-16, big-endian"] = text => Marked(Encoding.BigEndianUnicode, text),
        ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes,
        ["UTF-16, big-endian, without a mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["UTF-32"] = text => Marked(Encoding.UTF32, text),
        ["Windows-1252"] = text => Windows.GetBytes("# Zürich – finale\n" + text.Replace(' ', '\u00A0')),
        ["Shift JIS"] = text => CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes("# 全日本、迷路\n" + text),
        ["CRLF"] = text => Utf8(text.ReplaceLineEndings("\r\n")),
        ["CR"] = text => Utf8(text.ReplaceLineEndings("\r")),
        ["CRLF converted twice"] = text => Utf8(text.ReplaceLineEndings("\r\r\n")),
        ["Ctrl-Z"] = text => Utf8(text + "\u001A"),
        ["no last line end"] = text => Utf8(text.TrimEnd()),
        ["a title"] = text => Utf8("Spring contest, final round (second try)\n\n" + text),
        ["an underlined title"] = text => Utf8("Finals\n=========\n" + text),
        ["a banner"] = text => Utf8("#########\n# round #\n#########\n" + text),
        ["a long comment"] = text => Utf8(string.Concat(Enumerable.Repeat("# licence\n", 300)) + text),
        ["blank lines"] = text => Utf8("\n \n" + text.ReplaceLineEndings("\n\n") + "\t\n"),
        ["indented"] = text => Utf8("    " + text.ReplaceLineEndings("\n    ")),
        ["indented by a tab, but for the first line"] = text => Utf8(text.ReplaceLineEndings("\n\t")),
        ["trailing blanks"] = text => Utf8(text.ReplaceLineEndings(" \t\n")),
        ["non-breaking spaces"] = text => Utf8(text.Replace(' ', '\u00A0')),
    };

    public static IEnumerable<string> Formats => TextFormats;

    [TestMethod]
    [DynamicData(nameof(Formats))]
    public void Every_way_of_saving_gives_the_world_that_was_written(string format)
    {
        foreach (var (way, save) in Ways)
        {
            try
            {
                Assert.AreEqual(Shape(WorldFor(format)), Shape(Load(save(Written(format))).World), way);
            }
            catch (InputException problem)
            {
                Assert.Fail($"{way}: {problem.Message}");
            }
        }
    }

    [TestMethod]
    public void A_guessed_code_page_is_reported()
    {
        var loaded = Load(Windows.GetBytes("Zürich;Genève\nGenève;Bâle\n"));
        Assert.AreEqual("Zürich: Bâle-Genève Genève-Zürich", Shape(loaded.World));
        Assert.Contains("Windows-1252", loaded.Notes.Single());
    }

    [TestMethod]
    public void XML_is_read_in_the_encoding_it_declares()
    {
        var xml = "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='Łódź'/></graph></graphml>";
        Assert.AreEqual("Łódź: ", Shape(Load(CodePagesEncodingProvider.Instance.GetEncoding(28592)!.GetBytes(xml)).World));
    }

    [TestMethod]
    public void Text_of_256_bytes_is_not_a_binary_maze()
    {
        Assert.AreEqual(MazeShape, Shape(Maze.PadRight(256, '\n')));
        Assert.AreEqual("0: 0-1", Shape("0\t1".PadRight(256, '\n')));
        Assert.AreEqual("0: 0-1", Shape(Load(Encoding.Unicode.GetBytes("0\t1".PadRight(128, '\n'))).World));
    }

    [TestMethod]
    public void Bytes_that_are_not_text_are_refused()
    {
        AssertRefused(() => Load(Marked(Encoding.Unicode, Maze)[..^1]), "UTF-16", "cut off");
        AssertRefused(() => Load([.. Marked(Encoding.UTF8, "a b\nb "), 0xE9]), "line 2", "UTF-8");
        AssertRefused(() => Load([0x1F, 0x8B, 8, 0]), "compressed");
        AssertRefused("a b\nb \u001B[31mc\n", "line 2", "U+001B");
        AssertRefused("", "empty");
        AssertRefused("# nothing\n\n", "empty");
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Marked(Encoding encoding, string text) => [.. encoding.Preamble, .. encoding.GetBytes(text)];
}
