using System.Text;

namespace Bfdn.Cli;

/// <summary>
/// A file that appears whole or not at all. It is written beside its destination and moved there by <see cref="Commit"/>.
/// Open it before long work, so that a bad path is refused at once.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _path;
    private readonly string _target;
    private readonly string? _draft;
    private readonly FileStream _stream;

    public OutputFile(string path)
    {
        _path = path;
        try
        {
            if (Directory.Exists(path))
            {
                throw new IOException("it is a folder.");
            }

            _target = Path.GetFullPath(path);
            if (IsDevice(_target))
            {
                _stream = new FileStream(_target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                return;
            }

            _target = WithoutLinks(_target);
            _draft = $"{_target}.{Path.GetRandomFileName()}.tmp";
            _stream = new FileStream(_draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputException.CannotWrite(_path, problem);
        }
    }

    public static OutputFile? Optional(string? path) => path is null ? null : new OutputFile(path);

    /// <summary>A device or a pipe, such as /dev/stdout, cannot be renamed or replaced by a file.</summary>
    public static bool IsDevice(string path) =>
        Path.GetFullPath(path) is var full && full.StartsWith("/dev/", StringComparison.Ordinal) && File.Exists(full)
        && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>Refuses a command that would write two things to one file, or write over its own input.</summary>
    public static void RefuseOverlap(params string?[] paths)
    {
        var seen = new HashSet<string>();
        foreach (string? path in paths)
        {
            if (!string.IsNullOrEmpty(path) && path != "/dev/null" && !seen.Add(WithoutLinks(Path.GetFullPath(path))))
            {
                throw new InputException($"{path} is named twice, so one use would overwrite the other.");
            }
        }
    }

    /// <summary>Adds to the file; a full disk becomes a message that names it.</summary>
    public void Write(Action<Stream> write)
    {
        try
        {
            write(_stream);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw InputException.CannotWrite(_path, problem);
        }
    }

    public void WriteText(Action<TextWriter> write) => Write(stream =>
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        write(text);
    });

    public void Commit() => Write(_ =>
    {
        _stream.Flush(flushToDisk: _draft is not null);
        _stream.Dispose();
        if (_draft is null)
        {
            return;
        }

        if (!OperatingSystem.IsWindows() && File.Exists(_target))
        {
            File.SetUnixFileMode(_draft, File.GetUnixFileMode(_target));
        }

        File.Move(_draft, _target, overwrite: true);
    });

    public void Dispose()
    {
        try
        {
            _stream.Dispose();
        }
        catch (IOException)
        {
            // What could not be flushed belongs to a draft that is being thrown away.
        }

        if (_draft is not null)
        {
            File.Delete(_draft);
        }
    }

    /// <summary>Follows the symbolic links in a full path, its folders' too, as far as they can be read.</summary>
    public static string WithoutLinks(string path)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        var file = new FileInfo(Path.Join(WithoutLinks(folder), Path.GetFileName(path)));
        try
        {
            return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return file.FullName;
        }
    }
}
