using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>
/// Turns the walls that robots read into evidence. One disagreement is a wrong reading or a moved wall, which another look
/// settles. Many from one robot mean that it is not where it thinks.
/// </summary>
internal sealed class WallReader(Map map, WallEvidence evidence, Action<WallNotice> notify)
{
    /// <summary>Readings that have not settled after so many looks never will.</summary>
    private const int MostReadings = 24;

    // A robot's suspicion falls by 1 in each cell where it agrees with the map. Three sides in a few cells pass the limit if
    // it has confirmed them by looking again. Single readings are often just wrong, so it takes twice as many of those.
    private const int ConfirmedContradiction = 10;
    private const int SingleContradiction = 5;
    private const int MostSuspicion = 25;

    /// <summary>Since this was last cleared, the evidence has come to differ from the map.</summary>
    public bool MapIsWrong { get; set; }

    /// <summary>Since this was last cleared, a side that robots have driven through has been confirmed as a wall.</summary>
    public bool WallWasMoved { get; set; }

    /// <summary>Adds a reading to the robot's <see cref="Session.Reading"/>, which has been begun.</summary>
    public void Read(Session session, int walls, int occluded)
    {
        int differing = session.Reading.Add(walls, occluded);
        if (differing != 0 || session.IsPhysical || session.Has(RobotFeatures.Fallible))
        {
            evidence.ExpectErrors();
        }

        for (int side = 0; differing >> side != 0; side++)
        {
            if ((differing & (1 << side)) != 0)
            {
                notify(new WallNotice(
                    WallEvent.Disputed, session.Name, new CellSide(session.Reading.Cell, side), (walls & (1 << side)) != 0));
            }
        }
    }

    public bool NeedsLook(Session session) => session.Has(RobotFeatures.Look) && session.Reading.IsInconclusive(evidence.Needed);

    /// <summary>Why the robot's readings must not be believed, if so.</summary>
    public StopReason Judge(Session session)
    {
        if (NeedsLook(session))
        {
            return session.Reading.Count < MostReadings ? StopReason.None : StopReason.KeptDisagreeing;
        }

        // A robot is more often put down wrongly than a wall of the root is moved.
        if (!session.HasStarted && Suspicion(session) >= ConfirmedContradiction)
        {
            return StopReason.NotAtRoot;
        }

        return Suspicion(session) > MostSuspicion ? StopReason.KeptDisagreeing : StopReason.None;
    }

    /// <summary>Makes evidence of the robot's readings.</summary>
    /// <param name="hasArrived">It has just driven in, through the side behind it.</param>
    public void Commit(Session session, bool hasArrived)
    {
        CellReading reading = session.Reading;
        session.Suspicion = Suspicion(session);
        for (int compass = 0; compass < Ports.GridDegree; compass++)
        {
            var side = new CellSide(reading.Cell, compass);
            WallEvidence.Change change = compass == reading.Behind && hasArrived
                ? evidence.Cross(side)
                : evidence.Add(side, reading.Net(compass), cautious: !session.Has(RobotFeatures.ReportsBlocked));
            NoteChange(session, side, change);
        }
    }

    /// <summary>A robot has driven at a side of its cell, and found it closed.</summary>
    public void Block(Session session, CellSide side)
    {
        session.Suspicion += evidence.Score(side) == -WallEvidence.Sure ? ConfirmedContradiction : 0;
        evidence.ExpectErrors();
        WallEvidence.Change change = evidence.Block(side);
        notify(new WallNotice(WallEvent.Blocked, session.Name, side, IsWall: true));
        NoteChange(session, side, change);
    }

    /// <summary>Keeps robots from driving through a side until it has been read again.</summary>
    public void Suspect(Session session, CellSide side) => NoteChange(session, side, evidence.Close(side));

    /// <summary>Whether a robot that was blocked has contradicted the map too often.</summary>
    public static bool IsLost(Session session) => session.Suspicion > MostSuspicion;

    private static int Suspicion(Session session) => session.Reading.Contradictions switch
    {
        0 => Math.Max(0, session.Suspicion - 1),
        var sides => session.Suspicion + (sides * (session.Has(RobotFeatures.Look) ? ConfirmedContradiction : SingleContradiction)),
    };

    private void NoteChange(Session session, CellSide side, WallEvidence.Change change)
    {
        WallWasMoved |= change.NoLongerCrossed;
        if (change.IsWall != change.WasWall && (map.NodeAt(side.Cell) != Map.None || map.NodeAt(side.Beyond) != Map.None))
        {
            MapIsWrong = true;
            notify(new WallNotice(WallEvent.Corrected, session.Name, side, change.IsWall));
        }
    }
}
