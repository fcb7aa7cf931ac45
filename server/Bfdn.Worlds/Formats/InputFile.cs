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
        List<ArraySegment<byte>> chunks = [];
        int total = 0;
        while (true)
        {
            byte[] chunk = new byte[total == 0 && stated > 0 ? stated : ChunkBytes];
            int count = stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
            total += count;
            CheckSize(total);

            // A file that came in one chunk needs no copy.
            if (count == 0 && chunks is [{ Array: { } only }] && only.Length == total)
            {
                return only;
            }

            chunks.Add(new(chunk, 0, count));

            // What starts as binary data will be refused, so there is no need to wait for its end.
            if (count < chunk.Length || (chunks.Count == 1 && stated <= 0 && TextDecoder.IsBinary(chunk)))
            {
                break;
            }
        }

        byte[] bytes = new byte[total];
        int next = 0;
        foreach (ArraySegment<byte> chunk in chunks)
        {
            chunk.CopyTo(bytes, next);
            next += chunk.Count;
        }

        return bytes;
    }

    private static void CheckSize(long bytes)
    {
        if (bytes > WorldLimits.FileBytes)
        {
            throw new InputException($"it is over the size limit of {WorldLimits.FileBytes >> 20} MiB.");
        }
    }
}
