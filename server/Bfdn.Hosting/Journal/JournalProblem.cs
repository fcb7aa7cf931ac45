using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Bfdn.Hosting.Journal;

/// <summary>What is wrong with a journal and what to do about it, in the operator's words.</summary>
internal static class JournalProblem
{
    private const string Resume = "All that robots were told is in it; once that is put right, the same command resumes the mission.";
    private const string Restore = "Restore a copy, or name another file to start a new mission.";

    public static InputException Newer(string path, string why) => new($"{path} was written by a later version of bfdn: {why}.");

    public static InputException Emptied(string path) =>
        new($"the journal {path} holds no mission. If it had one, that is in {path}-wal, which is missing or cut short. "
            + "Put that file back, or delete the journal to start a new mission.");

    public static InputException Damaged(string path, Exception problem) =>
        new($"the journal {path} is damaged: {problem.Message.ReplaceLineEndings(" ").TrimEnd('.')}. {Restore}", problem);

    public static InputException Of(string path, SqliteException problem) => problem.SqliteErrorCode switch
    {
        SQLITE_BUSY or SQLITE_LOCKED => new($"the journal {path} is in use by another planner or program.", problem),
        SQLITE_FULL => new($"cannot write the journal {path}: the disk is full. {Resume}", problem),

        // SQLite opens a file that it may not write for reading only, and then fails to lock it.
        SQLITE_IOERR when problem.SqliteExtendedErrorCode == SQLITE_IOERR_LOCK => NotWritable(path, problem),
        SQLITE_IOERR => new($"cannot read or write the journal {path}: the disk is full or failing. {Resume}", problem),
        SQLITE_CANTOPEN or SQLITE_READONLY or SQLITE_PERM => NotWritable(path, problem),
        SQLITE_NOTADB => new($"{path} is damaged, or is not a bfdn journal. {Restore}", problem),
        _ => Damaged(path, problem),
    };

    private static InputException NotWritable(string path, SqliteException problem) =>
        new($"cannot write the journal {path}: it and its folder must be writable.", problem);
}
