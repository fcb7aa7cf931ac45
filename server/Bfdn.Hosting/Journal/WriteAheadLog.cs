namespace Bfdn.Hosting.Journal;

/// <summary>What a journal was found to lack when it was opened.</summary>
public enum JournalLoss
{
    None,

    /// <summary>The planner did not stop in good order, and the -wal file that it left is gone or empty.</summary>
    LogMissing,

    /// <summary>The -wal file ends in the middle of a page. A power cut during a commit does that too, and loses nothing.</summary>
    LogCut,
}

/// <summary>
/// Looks after FILE-wal, where SQLite keeps the latest commits. Without that file a database opens as it was at its last
/// checkpoint, and SQLite says nothing. So each checkpoint is made with a flag set, which the next commit clears: the flag is
/// then set in the main file and clear in the log, and a reader sees it set only if the log is gone.
/// </summary>
/// <param name="scalar">Runs SQL on the journal's connection.</param>
internal sealed class WriteAheadLog(string journalPath, Func<string, object?> scalar)
{
    private const int HeaderBytes = 32;
    private const int FrameHeaderBytes = 24;
    private const int UsualPageBytes = 4096;

    /// <summary>As many as SQLite lets a log grow to by itself.</summary>
    private const int PagesBetweenCheckpoints = 1000;

    /// <summary>Taken before the journal is opened, for opening it makes a log.</summary>
    private readonly long _lengthFound = new FileInfo(journalPath + "-wal") is { Exists: true } file ? file.Length : 0;

    /// <summary>It starts full, so that the flag is in the main file before the first commit.</summary>
    private long _pages = PagesBetweenCheckpoints;

    public JournalLoss FindLoss()
    {
        long frameBytes = FrameHeaderBytes + (long)scalar("PRAGMA page_size")!;
        if (_lengthFound >= HeaderBytes + frameBytes)
        {
            // SQLite writes a frame's header and its page one after the other, and a kill can come between them.
            return (_lengthFound - HeaderBytes) % frameBytes is 0 or FrameHeaderBytes ? JournalLoss.None : JournalLoss.LogCut;
        }

        bool hasFlag = scalar("SELECT 1 FROM sqlite_schema WHERE name = 'wal'") is not null;
        return hasFlag && scalar("SELECT needed FROM wal") is 1L ? JournalLoss.LogMissing : JournalLoss.None;
    }

    public void Enable()
    {
        scalar("PRAGMA journal_mode = WAL");
        scalar("PRAGMA wal_autocheckpoint = 0");
    }

    public void BeforeCommit(int bytes)
    {
        if (_pages >= PagesBetweenCheckpoints)
        {
            scalar("CREATE TABLE IF NOT EXISTS wal (needed INTEGER NOT NULL) STRICT; REPLACE INTO wal (rowid, needed) VALUES (1, 1)");
            scalar("PRAGMA wal_checkpoint(RESTART)");
            scalar("UPDATE wal SET needed = 0");
            _pages = 0;
        }

        _pages += 1 + (bytes / UsualPageBytes);
    }

    /// <summary>Moves everything into the main file. Closing does the same, but does not say if it fails.</summary>
    public void Drain()
    {
        scalar("PRAGMA wal_checkpoint(TRUNCATE)");
        _pages = PagesBetweenCheckpoints;
    }
}
