using Bfdn.Emulator;
using Bfdn.Hosting.Journal;
using Bfdn.Hosting.Service;
using Bfdn.Planner.Missions;
using Bfdn.Viewer.Recordings;

namespace Bfdn.Cli;

/// <summary>The --state, --record and --map of `serve`. Making it refuses a bad path, and changes no file that exists.</summary>
internal sealed class MissionFiles : IMissionFiles, IDisposable
{
    private readonly string? _state;
    private readonly string? _record;
    private readonly string? _map;

    /// <summary>The map of the complete mission is on the disk.</summary>
    private bool _mapSaved;

    public MissionFiles(string? state, string? record, string? map)
    {
        _state = state;
        _record = record;
        _map = map;
        OutputFile.RefuseOverlap(state, map, record);
        Recorder = Recorder.Optional(record);
        try
        {
            // Tried now, so that a bad path is refused at once, but not held: a kill would leave the draft behind.
            OutputFile.Optional(map)?.Dispose();
            Journal = state is null ? null : new MissionJournal(state);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public MissionJournal? Journal { get; private set; }

    public Recorder? Recorder { get; }

    /// <summary>Writes the map each time that the mission becomes complete.</summary>
    public void SaveMapOnCompletion(MissionPlanner planner)
    {
        _mapSaved &= planner.HasEnded;
        if (planner.HasEnded)
        {
            SaveMap(planner);
        }
    }

    public void SaveMap(MissionPlanner planner)
    {
        using var file = OutputFile.Optional(planner.Map.Count > 0 && !_mapSaved ? _map : null);
        file?.WriteText(LearnedMap.Of(planner, null)!.Write);
        file?.Commit();
        _mapSaved = planner.HasEnded;
    }

    public KeptFiles Replace(MissionPlanner old, StoredMission following, IEnumerable<JournalEntry> handOver)
    {
        KeptFiles kept;
        try
        {
            SaveMap(old);
            kept = FreeNames();
            Journal?.PrepareSuccessor(following, handOver);

            // The journal goes last: a planner that is killed before it resumes the old mission, and writes over nothing.
            Move(_map, kept.Map);
            Move(_record, kept.Recording);
        }
        catch (InputException problem)
        {
            throw new RefusedException(RefusalKind.Impossible, problem.Message);
        }
        finally
        {
            _mapSaved = false;
        }

        Journal = Journal?.HandOver(kept.Journal!);
        return kept;
    }

    public void Dispose()
    {
        Journal?.Dispose();
        Recorder?.Dispose();
    }

    /// <summary>FILE.N.EXTENSION, or null for a file that is not there or is a device.</summary>
    private static string? Numbered(string? path, int number)
    {
        if (path is null || !File.Exists(path) || OutputFile.IsDevice(path))
        {
            return null;
        }

        string file = OutputFile.WithoutLinks(Path.GetFullPath(path));
        return Path.ChangeExtension(file, $".{number}{Path.GetExtension(file)}");
    }

    private static void Move(string? from, string? to)
    {
        try
        {
            if (from is not null && to is not null)
            {
                File.Move(OutputFile.WithoutLinks(Path.GetFullPath(from)), to);
            }
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw InputException.CannotWrite(to!, problem);
        }
    }

    /// <summary>The files of one mission share a number: the lowest that none of them has had.</summary>
    private KeptFiles FreeNames() => Enumerable.Range(1, int.MaxValue - 1)
        .Select(number => new KeptFiles(Numbered(_state, number), Numbered(_record, number), Numbered(_map, number)))
        .First(names => !Path.Exists(names.Journal) && !Path.Exists(names.Recording) && !Path.Exists(names.Map));
}
