using Bfdn.Emulator;
using Bfdn.Floors;
using Bfdn.Robot.Motion;

namespace Bfdn.Tests.OnFloor;

/// <summary>The motion code with one move in hand beyond the one that it is making. Every route has late steps.</summary>
[TestClass]
public sealed class ArcTests
{
    private const string Winding = "AARRLLRLRLRRLLRL";

    private static readonly Geometry Sizes = Geometry.Reference;

    [TestMethod]
    [DataRow("AAAAAAAAAA", 0.6)]
    [DataRow(Winding, 0.85)]
    public void Granted_moves_are_driven_without_a_stop(string moves, double mostSeconds)
    {
        var results = Enumerable.Range(0, 20).Select(seed => new FixedRoute(moves, seed).Drive()).ToList();
        results.ForEach(result => AssertEndsIn(moves.Length, result));
        Assert.IsLessThan(mostSeconds, results.Average(result => result.SecondsPerCell));
    }

    [TestMethod]
    [DataRow(35)]
    [DataRow(65)]
    public void A_bus_that_sticks_in_any_step_costs_only_time(int controlMs)
    {
        for (var step = 0; step < 120; step++)
        {
            AssertEndsIn(7, new FixedRoute("AARRLLA", step) { ControlMs = controlMs, BlockedStep = step, BusSticks = true }.Drive());
        }
    }

    [TestMethod]
    public void A_cell_is_passed_once_and_only_when_the_robot_has_wholly_left_the_one_before()
    {
        const string Moves = "AARLABARRA";
        for (var seed = 0; seed < 10; seed++)
        {
            var result = new FixedRoute(Moves, seed).Drive();
            Assert.HasCount(Moves.Length - 1, result.Passes);
            foreach (var (move, (_, pose)) in result.Passes.Index())
            {
                var (from, to) = (result.Cells[move], result.Cells[move + 1]);
                var goneMm = ((pose.X - (from.X * Sizes.CellMm)) * (to.X - from.X))
                    + ((pose.Y - (from.Y * Sizes.CellMm)) * (to.Y - from.Y));
                Assert.IsGreaterThan((Sizes.CellMm / 2) + Sizes.RadiusMm - 10, goneMm);
            }
        }
    }

    [TestMethod]
    public void The_robot_stays_inside_the_cells_that_it_was_granted_wherever_the_grant_ends()
    {
        for (var granted = 1; granted < Winding.Length; granted++)
        {
            List<Worlds.Cell> reached = [];
            var result = new FixedRoute(Winding, granted)
            {
                Granted = granted,
                Watch = (_, pose) => reached.AddRange(Enumerable.Range(0, 4).Select(side => Sizes.CellAt(
                    pose.X + (Sizes.RadiusMm * Math.Cos(side * Math.PI / 2)), pose.Y + (Sizes.RadiusMm * Math.Sin(side * Math.PI / 2))))),
            }.Drive();
            AssertEndsIn(granted, result);
            Assert.IsEmpty(reached.Except(result.Cells.Take(granted + 1)));
        }
    }

    private static void AssertEndsIn(int move, RouteResult result)
    {
        Assert.AreEqual(Fault.None, result.Fault);
        Assert.IsGreaterThan(10, result.LeastClearanceMm);
        var cell = result.Cells[move];
        Assert.IsLessThan(20, double.Hypot(result.End.X - (cell.X * Sizes.CellMm), result.End.Y - (cell.Y * Sizes.CellMm)));
    }
}
