namespace Bfdn.Worlds.Formats;

/// <summary>Reads a whole file, pipe or device, up to <see cref="WorldLimits.FileBytes"/>.</summary>
internal static class InputFile
{
    private const int ChunkBytes = 1 << 17;

    /// <param name="path">A file, or "-" for standard input.</param>
    /// <param name="standardInput">Called only for "-".</param>
    public static byte[] Read(string path, Func<Stream> standardInput)
    {
        try
        {
            if (path != "-" && Directory.Exists(path))
            {
                throw new InputException("it is a folder; name one file in it.");
            }

            // A spreadsheet or an editor may still have the file open.
            using Stream stream = path == "-"
                ? standardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            return Read(stream);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                problem switch
                {
                    FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file.",
                    UnauthorizedAccessException => "permission denied.",
                    _ => $"cannot be read: {problem.Message}",
                },
                problem);
        }
    }

    private static byte[] Read(Stream stream)
    {
        // Pipes have no length, and devices claim 0.
        long stated = stream.CanSeek ? stream.Length - stream.Position : 0;
        CheckSize(stated);
        using var bytes = new MemoryStream((int)Math.Max(0, stated));
        byte[] chunk = new byte[ChunkBytes];
        while (stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false) is > 0 and int count)
        {
            CheckSize(bytes.Length + count);
            bytes.Write(chunk, 0, count);

            // What starts as binary data will be refused, so there is no need to wait for its end.
            if (count < chunk.Length || (bytes.Length == count && stated <= 0 && TextDecoder.IsBinary(chunk)))
            {
                break;
            }
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    private static void CheckSize(long bytes)
    {
        if (bytes > WorldLimits.FileBytes)
        {
            throw new InputException($"it is over the size limit of {WorldLimits.FileBytes >> 20} MiB.");
        }
    }
}
