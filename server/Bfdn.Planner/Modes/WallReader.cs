using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>
/// Turns the walls that robots read into evidence. One disagreement is a wrong reading or a moved wall, which another look
/// settles. Many from one robot mean that it is not where it thinks.
/// </summary>
internal sealed class WallReader(WallEvidence evidence, MapCorrector corrector)
{
    /// <summary>Readings that have not settled after so many looks never will. Each reading of a wanted margin adds some.</summary>
    private const int MostReadings = 24, MostReadingsAMargin = 4;

    // A robot's suspicion falls by 1 in each cell where it agrees with the map. Three sides in a few cells pass the limit if
    // it has confirmed them by looking again. Single readings are often just wrong, so it takes twice as many of those.
    private const int ConfirmedContradiction = 10;
    private const int SingleContradiction = 5;
    private const int MostSuspicion = 25;

    /// <summary>In place of <see cref="Read"/> and <see cref="Commit"/>, for an exact robot that has read nothing new on arrival.</summary>
    public bool TrySkip(Session session, (int X, int Y) cell, int wayIn, int walls) => session.Reading.IsNoNews =
        session is { IsPhysical: false, Suspicion: 0 }
        && !session.Has(RobotFeatures.Fallible | RobotFeatures.DoubtsCount | RobotFeatures.DriveOn)
        && evidence.IsNoNews(cell, wayIn, walls);

    /// <summary>Adds a reading to the robot's <see cref="Session.Reading"/>, which has been begun.</summary>
    public void Read(Session session, int walls, int occluded, bool isRepeat)
    {
        int differing = session.Reading.Add(walls, occluded, isRepeat);
        if (differing != 0 || session.IsPhysical || session.Has(RobotFeatures.Fallible))
        {
            evidence.ExpectErrors();
        }

        for (int side = 0; differing >> side != 0; side++)
        {
            if ((differing & (1 << side)) != 0)
            {
                corrector.Tell(new WallNotice(
                    WallEvent.Disputed, session.Name, new CellSide(session.Reading.Cell, side), (walls & (1 << side)) != 0));
            }
        }
    }

    public bool NeedsLook(Session session) =>
        !session.Reading.IsNoNews && session.Has(RobotFeatures.Look) && session.Reading.IsInconclusive(evidence);

    /// <summary>Why the robot's readings must not be believed, if so.</summary>
    public StopReason Judge(Session session)
    {
        if (NeedsLook(session))
        {
            int most = MostReadings + (MostReadingsAMargin * evidence.WantedMargin);
            return session.Reading.Count < most ? StopReason.None : StopReason.KeptDisagreeing;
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
                : evidence.Add(side, reading.Net(compass), cautious: !session.Has(RobotFeatures.ReportsBlocked), reading.NetLooks(compass));
            corrector.Note(session.Name, side, change);
        }

        // What a robot reads on being put down may only show that it faces the wrong way.
        if (session.HasStarted)
        {
            evidence.CountReadings(reading.SidesRead, reading.Disagreements);
        }

        FollowCount(session, reading.Cell);
    }

    /// <summary>A robot has driven through a side, and read no walls beyond it.</summary>
    public void Pass(Session session, CellSide side)
    {
        corrector.Note(session.Name, side, evidence.Cross(side));
        evidence.Counts.Pass(session.Robot.Index, side.Beyond);
    }

    /// <summary>A robot has driven at a side of its cell, and found it closed.</summary>
    public void Block(Session session, CellSide side)
    {
        session.Suspicion += evidence.Score(side) == -WallEvidence.Sure ? ConfirmedContradiction : 0;
        evidence.ExpectErrors();
        WallEvidence.Change change = evidence.Block(side);
        corrector.Tell(new WallNotice(WallEvent.Blocked, session.Name, side, IsWall: true));
        corrector.Note(session.Name, side, change);
        FollowCount(session, side.Cell);
    }

    /// <summary>Whether a robot that was blocked has contradicted the map too often.</summary>
    public static bool IsDiscredited(Session session) => session.Suspicion > MostSuspicion;

    private static int Suspicion(Session session) => session.Reading.Contradictions switch
    {
        0 => Math.Max(0, session.Suspicion - 1),
        var sides => session.Suspicion + (sides * (session.Has(RobotFeatures.Look) ? ConfirmedContradiction : SingleContradiction)),
    };

    private void FollowCount(Session session, (int X, int Y) cell)
    {
        if (session.Has(RobotFeatures.DoubtsCount))
        {
            evidence.Counts.Follow(session.Robot.Index, cell, session.Reading.DoubtsCount, wasPutDown: !session.HasStarted);
            session.Reading.DoubtsCount = false;
        }
    }
}
