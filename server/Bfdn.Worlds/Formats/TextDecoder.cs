using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// Turns text, however it was saved, into the one form that readers see: UTF-8 with line feeds, plain spaces and no
/// control character but the tab. It stays UTF-8 because that halves the memory that a large edge list takes.
/// </summary>
internal static partial class TextDecoder
{
    private const int Windows1252 = 1252;
    private const int Dos437 = 437;

    private static readonly SearchValues<byte> Plain =
        SearchValues.Create([(byte)'\t', (byte)'\n', .. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (byte)code)]);

    /// <summary>Whether the first bytes of a file rule out every encoding of text.</summary>
    public static bool IsBinary(ReadOnlySpan<byte> start) => start.Contains((byte)0) && WideEncoding(start) is null;

    /// <summary>May overwrite <paramref name="raw"/>.</summary>
    public static SourceText Decode(byte[] raw, List<string> notes)
    {
        Encoding? encoding = WideEncoding(raw) ?? (Utf8.IsValid(raw) ? null : CodePage(raw, notes));
        try
        {
            byte[] utf8 = encoding is null ? raw : Encoding.Convert(encoding, Encoding.UTF8, raw);

            // DOS ends a file with Ctrl-Z.
            int length = utf8.AsSpan().TrimEnd("\n\r\u001A"u8).Length;
            return new SourceText(utf8.AsMemory(0, Normalize(utf8.AsSpan(0, length), fromCodePage: encoding?.IsSingleByte == true)));
        }
        catch (DecoderFallbackException problem)
        {
            throw new InputException(
                $"it starts as {encoding!.WebName.ToUpperInvariant()} text but is cut off or damaged.", problem);
        }
    }

    // Without a byte-order mark, UTF-16 shows in the zero halves of its first characters.
    private static Encoding? WideEncoding(ReadOnlySpan<byte> raw) => raw switch
    {
        [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(bigEndian: false, false, throwOnInvalidCharacters: true),
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, false, throwOnInvalidCharacters: true),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => new UnicodeEncoding(bigEndian: false, false, throwOnInvalidBytes: true),
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => new UnicodeEncoding(bigEndian: true, false, throwOnInvalidBytes: true),
        _ => null,
    };

    // A wrong guess among single-byte code pages changes how names are spelt, but never which names are equal.
    private static Encoding CodePage(ReadOnlySpan<byte> raw, List<string> notes)
    {
        if (raw.StartsWith(Encoding.UTF8.Preamble))
        {
            Utf8.ToUtf16(raw, new char[raw.Length], out int valid, out _, replaceInvalidSequences: false);
            throw InputErrors.At(raw[..valid].Count((byte)'\n') + 1, "the file is marked as UTF-8, but this line is not.");
        }

        EncodingProvider pages = CodePagesEncodingProvider.Instance;
        Match declared = XmlDeclaration().Match(Encoding.Latin1.GetString(raw[..Math.Min(raw.Length, 200)]));
        if (declared.Success && pages.GetEncoding(declared.Groups[1].Value) is { } named)
        {
            return named;
        }

        bool boxDrawing = raw.IndexOf<byte>([0xC4, 0xC4]) >= 0 && raw.Contains((byte)0xB3);
        notes.Add($"it is not UTF-8, so it was read as {(boxDrawing ? "code page 437" : "Windows-1252")}.");
        return pages.GetEncoding(boxDrawing ? Dos437 : Windows1252)!;
    }

    /// <summary>Unifies line ends and spaces, and drops invisible characters, in place. Returns the new length.</summary>
    private static int Normalize(Span<byte> text, bool fromCodePage)
    {
        int kept = 0;
        int next = 0;
        while (true)
        {
            int plain = text[next..].IndexOfAnyExcept(Plain) is >= 0 and int odd ? odd : text.Length - next;
            text.Slice(next, plain).CopyTo(text[kept..]);
            kept += plain;
            next += plain;
            if (next == text.Length)
            {
                return kept;
            }

            Rune.DecodeFromUtf8(text[next..], out Rune rune, out int length);
            next += length;
            switch (rune.Value)
            {
                case 0xFEFF or 0x200B or 0x200E or 0x200F or 0x2060 or '\f':
                case '\r' when text[next..] is [(byte)'\n', ..] or [(byte)'\r', (byte)'\n', ..]:
                    break;
                case '\r' or 0x85 or 0x2028 or 0x2029:
                    text[kept++] = (byte)'\n';
                    break;
                case >= 0x80 and < 0xA0 when fromCodePage:
                    // The gaps of Windows-1252 are letters in other code pages. Any distinct printable stand-in will do.
                    kept += new Rune(rune.Value + 0x100).EncodeToUtf8(text[kept..]);
                    break;
                case < ' ' or (>= 0x7F and < 0xA0):
                    throw InputErrors.At(
                        text[..kept].Count((byte)'\n') + 1,
                        $"the control character U+{rune.Value:X4} is not text, and the file is not a binary maze of 256 bytes.");
                default:
                    bool space = Rune.GetUnicodeCategory(rune) == UnicodeCategory.SpaceSeparator;
                    kept += (space ? new Rune(' ') : rune).EncodeToUtf8(text[kept..]);
                    break;
            }
        }
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")]
    private static partial Regex XmlDeclaration();
}
