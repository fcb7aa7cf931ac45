using Bfdn.Hosting.Journal;
using Bfdn.Planner.Missions;

namespace Bfdn.Hosting.Service;

/// <summary>The full paths under which a replaced mission's files are kept. Each is null if there was no such file.</summary>
public sealed record KeptFiles(string? Journal = null, string? Recording = null, string? Map = null)
{
    public override string ToString() =>
        new[] { Journal, Recording, Map }.OfType<string>().ToList() is { Count: > 0 } paths
            ? $"the old mission is kept in {string.Join(", ", paths)}"
            : "the old mission had no files to keep";
}

/// <summary>The files that a served mission writes.</summary>
public interface IMissionFiles
{
    /// <summary>The journal of the present mission, if it has one.</summary>
    MissionJournal? Journal { get; }

    /// <summary>Gives the old mission's files new names, and begins the next mission's under the old names.</summary>
    /// <param name="handOver">The next journal has these entries from the moment that it has the name.</param>
    /// <exception cref="RefusedException">A file cannot be written. The old mission can go on.</exception>
    /// <exception cref="InputException">The journal is closed, and the planner must stop.</exception>
    KeptFiles Replace(MissionPlanner old, StoredMission following, IEnumerable<JournalEntry> handOver);
}
