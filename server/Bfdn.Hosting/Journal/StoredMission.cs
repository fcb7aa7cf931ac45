using System.Security.Cryptography;
using Bfdn.Planner;

namespace Bfdn.Hosting.Journal;

/// <summary>A mission's name and options.</summary>
public sealed record StoredMission(string Name, MissionOptions Options)
{
    /// <summary>The same under an id that no earlier mission had, so that no robot, tag or recording takes it for one.</summary>
    public StoredMission WithNewId() =>
        this with { Options = Options with { MissionId = RandomNumberGenerator.GetInt32(1, int.MaxValue) } };
}
