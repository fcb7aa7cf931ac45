using System.Text;
using System.Text.Unicode;
using Bfdn.Robot.Board;

namespace Bfdn.Hosting;

/// <summary>Small files that people type: settings, accounts and passwords. No character in them is changed.</summary>
public static class TypedText
{
    private const int LongestFile = 4 << 20;
    private const int Windows1252 = 1252;

    /// <summary>Reads a file in whichever encoding an editor or a shell has saved it.</summary>
    /// <exception cref="IOException">It cannot be read, or is too long.</exception>
    public static string Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        byte[] bytes = new byte[LongestFile];
        int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length == LongestFile)
        {
            throw new IOException("it is too long.");
        }

        // A byte-order mark overrules this guess. Without one, UTF-16 shows in the zero half of its first character.
        Encoding guess = bytes.AsSpan(0, length) switch
        {
            [> 0, 0, ..] => Encoding.Unicode,
            [0, > 0, ..] => Encoding.BigEndianUnicode,
            var all when Utf8.IsValid(all) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!,
        };
        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), guess);

        // DOS ends a file with Ctrl-Z.
        return reader.ReadToEnd().TrimEnd('\u001A');
    }

    /// <summary>A note for a password that looks as if a part of it was not meant to count, or null.</summary>
    internal static string? DoubtAboutPassword(string password) =>
        SettingLine.Plain(password) == password
            ? null
            : "the password seems to have quotes round it or a remark after it. They count as part of it.";
}
