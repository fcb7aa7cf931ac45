using Bfdn.Emulator.Physical;
using Bfdn.Worlds;

namespace Bfdn.MuJoCo;

/// <summary>
/// A floor whose mechanics owe nothing to the emulator's model, on which the motion code was tuned. Each robot has a simulation
/// of its own, since several small ones are solved faster than a large one. In it the others are solids that follow their true
/// poses: it sees them and is stopped by them, but cannot push them.
/// </summary>
internal sealed class MuJoCoPhysics(GridMaze maze, int robots, bool lonePosts = true) : IFloorPhysics, IDisposable
{
    private readonly List<MuJoCoChassis> _robots = [];

    public IFloorChassis AddRobot(Noise noise)
    {
        _robots.Add(new MuJoCoChassis(maze, noise, others: robots - 1, lonePosts));
        return _robots[^1];
    }

    public void Advance(int ms)
    {
        if (_robots.Count != robots)
        {
            throw new InvalidOperationException($"The floor was made for {robots} robots, and has {_robots.Count}.");
        }

        for (int index = 0; index < robots; index++)
        {
            for (int other = 0; other < robots - 1; other++)
            {
                _robots[index].PlaceOther(other, _robots[(index + 1 + other) % robots].Pose);
            }

            _robots[index].Advance(ms);
        }
    }

    public void Dispose() => _robots.ForEach(robot => robot.Dispose());
}
