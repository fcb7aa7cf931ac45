using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Microsoft.Data.Sqlite;

namespace Bfdn.Hosting.Journal;

/// <summary>
/// A mission in an SQLite file, which it keeps locked. Call <see cref="Begin"/> on a new one, then <see cref="ReplayInto"/>,
/// and only then add to it. Every failure is an <see cref="InputException"/> that names the file.
/// </summary>
public sealed class MissionJournal : IDisposable
{
    public const int SchemaVersion = 3;

    /// <summary>"bfdn" in ASCII.</summary>
    private const int ApplicationId = 0x6266646E;

    private readonly string _path;
    private readonly SqliteConnection _database = new();
    private readonly MemoryStream _batch = new();
    private readonly BinaryWriter _writer;
    private WriteAheadLog _log = null!;
    private SqliteCommand? _insert;
    private uint _checksum;
    private bool _hasOlderSchema;

    public MissionJournal(string path)
    {
        _path = path;
        _writer = new BinaryWriter(_batch);
        try
        {
            Guarded(Open);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Null in a new file.</summary>
    public StoredMission? Mission { get; private set; }

    /// <summary>Whether the latest commits may be missing, so that the journal is behind its robots.</summary>
    public JournalLoss Loss { get; private set; }

    /// <summary>Beside the file itself, and not beside a link to it, as SQLite's own files are.</summary>
    private string RealPath => new FileInfo(_path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(_path);

    private string SuccessorPath => RealPath + "-next";

    public void Begin(StoredMission mission) => Guarded(() =>
    {
        using SqliteTransaction transaction = _database.BeginTransaction();
        using SqliteCommand create = Command($"""
            PRAGMA application_id = {ApplicationId};
            PRAGMA user_version = {SchemaVersion};
            CREATE TABLE mission (name TEXT NOT NULL, options TEXT NOT NULL, checksum INTEGER NOT NULL) STRICT;
            CREATE TABLE batches (number INTEGER PRIMARY KEY, entries BLOB NOT NULL, checksum INTEGER NOT NULL) STRICT;
            INSERT INTO mission VALUES ($name, $options, $checksum);
            """);
        string options = StoredOptions.Write(mission.Options);
        _checksum = FirstChecksum(mission.Name, options);
        create.Parameters.AddRange([new("$name", mission.Name), new("$options", options), new("$checksum", _checksum)]);
        create.ExecuteNonQuery();
        transaction.Commit();

        // Only now, so that the mission's options are in the main file whatever becomes of the log.
        _log.Enable();
        Mission = mission;
    });

    public void ReplayInto(MissionPlanner planner, CancellationToken cancel = default) =>
        Guarded(() => planner.Replay(Entries(cancel)));

    /// <param name="beforeBatch">Gets the clock of each batch, which is null in those of earlier releases.</param>
    public void ReplayInto(MissionPlanner planner, Action<long?> beforeBatch) =>
        Guarded(() => planner.Replay(Entries(CancellationToken.None, beforeBatch)));

    public void Add(JournalEntry entry)
    {
        if (_batch.Length == 0)
        {
            byte[] clock = new byte[sizeof(long)];
            BinaryPrimitives.WriteInt64LittleEndian(clock, TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds());
            BatchCodec.Write(_writer, new JournalEntry(BatchCodec.Clock, "", clock));
        }

        BatchCodec.Write(_writer, entry);
    }

    /// <summary>Returns once all that was added is on the disk; false if there was nothing.</summary>
    public bool Commit()
    {
        if (_batch.Length == 0)
        {
            return false;
        }

        Guarded(() =>
        {
            // A later schema only adds kinds of entry, which an earlier version would take for damage.
            if (_hasOlderSchema)
            {
                Scalar($"PRAGMA user_version = {SchemaVersion}");
                _hasOlderSchema = false;
            }

            byte[] entries = _batch.ToArray();
            _log.BeforeCommit(entries.Length);
            _checksum = BatchCodec.Chain(_checksum, entries);
            _insert ??= Command("INSERT INTO batches (entries, checksum) VALUES ($entries, $checksum)");
            _insert.Parameters.Clear();
            _insert.Parameters.AddRange([new("$entries", entries), new("$checksum", _checksum)]);
            _insert.ExecuteNonQuery();
        });
        _batch.SetLength(0);
        return true;
    }

    /// <summary>Does all of <see cref="HandOver"/> that needs room on the disk. If it fails, this journal is still good.</summary>
    public void PrepareSuccessor(StoredMission mission, IEnumerable<JournalEntry> entries) => Guarded(() =>
    {
        _log.Drain();
        File.Delete(SuccessorPath);
        File.Delete(SuccessorPath + "-wal");
        using var successor = new MissionJournal(SuccessorPath);
        successor.Begin(mission);
        entries.ToList().ForEach(successor.Add);
        successor.Commit();
        successor._log.Drain();
    });

    /// <summary>
    /// Closes this journal, keeps it under another name, and opens the prepared successor under this one. The name has a whole
    /// journal at every moment, so that a restart never finds none and starts a mission with other options.
    /// </summary>
    public MissionJournal HandOver(string keptPath)
    {
        Dispose();
        Guarded(() => File.Replace(SuccessorPath, RealPath, keptPath));
        return new MissionJournal(_path);
    }

    /// <summary>Caps the file. Beyond the cap SQLite fails just as it does on a full disk.</summary>
    public void LimitPages(int pages) => Guarded(() => Scalar($"PRAGMA max_page_count = {pages}"));

    public void Dispose()
    {
        _insert?.Dispose();
        _database.Dispose();
        _writer.Dispose();
    }

    private static uint FirstChecksum(string name, string options) =>
        BatchCodec.Chain(uint.MaxValue, Encoding.UTF8.GetBytes(name + options));

    private void Open()
    {
        if (string.IsNullOrWhiteSpace(_path) || Directory.Exists(_path)
            || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(_path))))
        {
            throw new InputException($"cannot keep the journal in '{_path}': --state needs a file in a folder that exists.");
        }

        // SQLite takes a file of one byte for an empty one, and would write over it.
        if (new FileInfo(_path) is { Exists: true, Length: 1, LinkTarget: null })
        {
            throw new InputException($"{_path} is not a bfdn journal.");
        }

        _log = new WriteAheadLog(RealPath, Scalar);

        // A full path cannot be taken for ":memory:" or a URI.
        _database.ConnectionString =
            new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(_path), Pooling = false, DefaultTimeout = 1 }.ToString();
        _database.Open();

        // The lock is held until the process ends, however it ends.
        Scalar("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT");
        long application = (long)Scalar("PRAGMA application_id")!;
        long version = (long)Scalar("PRAGMA user_version")!;
        _hasOlderSchema = version is > 0 and < SchemaVersion;
        bool blank = application == 0 && version == 0 && (long)Scalar("SELECT count(*) FROM sqlite_schema")! == 0;
        if (!blank)
        {
            Mission = (application, version) switch
            {
                (not ApplicationId, _) => throw new InputException($"{_path} is a database of some other program, not a bfdn journal."),
                (_, > SchemaVersion) =>
                    throw JournalProblem.Newer(_path, $"it has schema {version}, and this version reads up to {SchemaVersion}"),
                _ => ReadMission(),
            };
            Loss = _log.FindLoss();
            _log.Enable();
        }
        else if (Scalar("PRAGMA journal_mode") is "wal")
        {
            // The first release kept even the mission's options in the log.
            throw JournalProblem.Emptied(_path);
        }

        Scalar("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
    }

    private StoredMission ReadMission()
    {
        if (Scalar("PRAGMA quick_check(1)") is not "ok")
        {
            throw new InvalidDataException("SQLite's check of the file fails");
        }

        using SqliteCommand select = Command("SELECT name, options, checksum FROM mission");
        using SqliteDataReader row = select.ExecuteReader();
        if (!row.Read() || (_checksum = FirstChecksum(row.GetString(0), row.GetString(1))) != row.GetInt64(2))
        {
            throw new InvalidDataException("the mission's options fail their checksum");
        }

        try
        {
            MissionOptions options = StoredOptions.Read(row.GetString(1));
            return StrategyCatalog.ConflictIn(options) == OptionConflict.None
                ? new StoredMission(row.GetString(0), options)
                : throw JournalProblem.Newer(_path, $"this version cannot run its strategy '{options.Strategy}' under its options");
        }
        catch (JsonException unknown)
        {
            throw JournalProblem.Newer(_path, $"this version does not know its option {unknown.Path?.TrimStart('$', '.')}");
        }
    }

    internal IEnumerable<JournalEntry> Entries(CancellationToken cancel, Action<long?>? beforeBatch = null)
    {
        using SqliteCommand select = Command("SELECT number, entries, checksum FROM batches ORDER BY number");
        using SqliteDataReader row = select.ExecuteReader();
        while (row.Read())
        {
            cancel.ThrowIfCancellationRequested();
            if (row.GetValue(1) is not byte[] batch || (_checksum = BatchCodec.Chain(_checksum, batch)) != row.GetValue(2) as long?)
            {
                throw new InvalidDataException($"batch {row.GetInt64(0)} fails its checksum");
            }

            List<JournalEntry> entries = [.. BatchCodec.Read(batch)];
            long? clock = entries is [{ Kind: BatchCodec.Clock, Payload: { Length: sizeof(long) } stamp }, ..]
                ? BinaryPrimitives.ReadInt64LittleEndian(stamp)
                : null;
            beforeBatch?.Invoke(clock);
            foreach (JournalEntry entry in entries.Skip(clock is null ? 0 : 1))
            {
                yield return entry;
            }
        }
    }

    private SqliteCommand Command(string sql)
    {
        SqliteCommand command = _database.CreateCommand();
        command.CommandText = sql;
        return command;
    }

    private object? Scalar(string sql)
    {
        using SqliteCommand command = Command(sql);
        return command.ExecuteScalar();
    }

    private void Guarded(Action use)
    {
        try
        {
            use();
        }
        catch (InvalidDataException problem)
        {
            throw JournalProblem.Damaged(_path, problem);
        }
        catch (SqliteException problem)
        {
            throw JournalProblem.Of(_path, problem);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw InputException.CannotWrite(_path, problem);
        }
    }
}
