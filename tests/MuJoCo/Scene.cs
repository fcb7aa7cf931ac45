using System.Globalization;
using Bfdn.Emulator;
using Bfdn.Emulator.Physical;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.MuJoCo;

/// <summary>
/// Writes MuJoCo's model of one robot in a maze. Sizes are in millimetres, from hardware/chassis.scad and hardware/maze.md.
/// The robot's frame has its origin under the middle of the axle, with x forward and y to the left.
/// </summary>
internal static class Scene
{
    public const double StepS = 0.0025;
    public const int FloorGeom = 0;
    public const double HullCentreMm = (BaseMm + DeckMm) / 2;

    private const double BaseMm = 8.6;
    private const double DeckMm = 40;
    private const double WallHeightMm = 50;
    private const double WheelRadiusMm = 16;
    private const double TyreWidthMm = 7;
    private const double WheelGrams = 3;

    /// <summary>Assumed, for rubber on a painted floor that is not quite clean.</summary>
    private const double TyreFriction = 0.7;

    /// <summary>Places and sizes are the drawing's. The masses are assumed: 137 g here, and 143 g with the wheels.</summary>
    private static readonly Part[] Parts =
    [
        new("base", 28, (0, 0, 12), (87, 87, 6)),
        new("deck", 18, (0, 0, 39), (83, 83, 2)),
        new("motors", 24, (0, 0, 16), (12, 75, 10)),
        new("battery", 28, (-23, 0, 18), (30, 55, 14)),
        new("esp32", 11, (-4, 0, 46), (28, 55, 12)),
        new("regulators", 6, (-30, 0, 42), (17, 46, 4)),
        new("driver, button and switches", 7, (28, 0, 44), (30, 50, 8)),
        new("sensors and their switch", 5, (25, 0, 22), (26, 60, 16)),
        new("wires and screws", 10, (0, 0, 28), (60, 60, 24)),
    ];

    /// <param name="maze">The walls.</param>
    /// <param name="noise">Draws the wheels' sizes and the track.</param>
    /// <param name="others">How many other robots there are. Each is a mocap body, which the caller moves.</param>
    /// <param name="lonePosts">Whether posts that hold no wall are there.</param>
    public static string Write(GridMaze maze, Noise noise, int others, bool lonePosts)
    {
        List<string> walls = [.. Walls(maze).Where(wall => lonePosts || wall.From != wall.To).Select(Wall)];
        double halfTrack = RobotBuild.Reference.TrackMm * noise.Track() / 2;
        string hull = $"""type="cylinder" size="{Metres(Geometry.Reference.RadiusMm, (DeckMm - BaseMm) / 2)}" """;
        string tyre = Text($"""condim="3" friction="{TyreFriction} {TyreFriction} 0 0 0" solref="0.01 1" """);

        // Only the listed pairs can collide, which saves the search. Group 1 is hidden from the robot's own sensors.
        return Text($"""
            <mujoco>
              <option timestep="{StepS}" cone="elliptic" impratio="10" collision="predefined" tolerance="1e-6"/>
              <size nconmax="30" njmax="100"/>
              <default><pair condim="1" solref="0.005 1"/></default>
              <worldbody>
                <geom name="floor" type="plane" size="0 0 1"/>
                {Each(walls.Count, index => $"""<geom name="wall{index}" {walls[index]}/>""")}
                {Each(others, index => $"""<body mocap="true"><geom name="other{index}" {hull}/></body>""")}
                <body>
                  <freejoint/>
                  <geom name="hull" {hull} pos="{Metres(0, 0, HullCentreMm)}" mass="0" group="1"/>
                  <geom name="front skid" size="{Metres(3.5)}" pos="{Metres(44, 0, 4)}" mass="0" group="1"/>
                  <geom name="rear skid" size="{Metres(3.5)}" pos="{Metres(-45, 0, 4)}" mass="0" group="1"/>
                  {string.Concat(Parts.Select(Mass))}
                  {Wheel("left", halfTrack, noise.WheelSize())}
                  {Wheel("right", -halfTrack, noise.WheelSize())}
                </body>
              </worldbody>
              <contact>
                <pair geom1="floor" geom2="left" {tyre}/>
                <pair geom1="floor" geom2="right" {tyre}/>
                <pair geom1="floor" geom2="front skid"/>
                <pair geom1="floor" geom2="rear skid"/>
                {Each(walls.Count, index => $"""<pair geom1="hull" geom2="wall{index}"/>""")}
                {Each(others, index => $"""<pair geom1="hull" geom2="other{index}"/>""")}
              </contact>
            </mujoco>
            """);
    }

    private static string Wheel(string name, double leftMm, double size) => Text($"""
        <body pos="{Metres(0, leftMm, WheelRadiusMm)}">
          <joint axis="0 1 0" armature="{GearMotor.RotorInertia}" frictionloss="{GearMotor.FrictionTorque}"
                 solreffriction="0.005 1" solimpfriction="0.99 0.99 0.001"/>
          <geom name="{name}" type="cylinder" zaxis="0 1 0" size="{Metres(WheelRadiusMm * size, TyreWidthMm / 2)}"
                mass="{WheelGrams / 1000}" group="1"/>
        </body>
        """);

    private static string Mass(Part part) => Text($"""
        <geom name="{part.Name}" type="box" mass="{part.Grams / 1000}" pos="{Metres(part.At.X, part.At.Y, part.At.Z)}"
              size="{Metres(part.Size.X / 2, part.Size.Y / 2, part.Size.Z / 2)}" group="1"/>
        """);

    private static string Wall((Cell From, Cell To) posts)
    {
        static double Middle(int from, int to) => (from + to - 1) * Geometry.Reference.CellMm / 2;
        static double Half(int from, int to) => (((to - from) * Geometry.Reference.CellMm) + Geometry.Reference.WallMm) / 2;

        (Cell from, Cell to) = posts;
        return $"""type="box" pos="{Metres(Middle(from.X, to.X), Middle(from.Y, to.Y), WallHeightMm / 2)}" """
            + $"""size="{Metres(Half(from.X, to.X), Half(from.Y, to.Y), WallHeightMm / 2)}" """;
    }

    /// <summary>Each straight run of walls, and each lone post. A post is named by the cell to its north-east.</summary>
    private static IEnumerable<(Cell From, Cell To)> Walls(GridMaze maze)
    {
        var floor = new Floor(maze);
        for (int x = 0; x <= maze.Width; x++)
        {
            for (int y = 0; y <= maze.Height; y++)
            {
                var post = new Cell(x, y);
                bool isLone = true;
                foreach (int way in new[] { Compass.North, Compass.East })
                {
                    bool goesOnBehind = HasWall(maze, post.Step((way + 2) & 3), way);
                    Cell end = post;
                    while (HasWall(maze, end, way))
                    {
                        end = end.Step(way);
                    }

                    isLone &= !goesOnBehind && end == post;
                    if (!goesOnBehind && end != post)
                    {
                        yield return (post, end);
                    }
                }

                // The floor knows which post a contest maze leaves out.
                if (isLone && floor.Clearance((x - 0.5) * Geometry.Reference.CellMm, (y - 0.5) * Geometry.Reference.CellMm) == 0)
                {
                    yield return (post, post);
                }
            }
        }
    }

    /// <summary>Whether a wall runs north or east from a post.</summary>
    private static bool HasWall(GridMaze maze, Cell post, int way)
    {
        int side = way == Compass.North ? Compass.West : Compass.South;
        return maze.Contains(post) ? !maze.IsOpen(post, side) : maze.Contains(post.Step(side));
    }

    private static string Each(int count, Func<int, string> element) => string.Concat(Enumerable.Range(0, count).Select(element));

    private static string Metres(params double[] mm) => string.Join(' ', mm.Select(each => Text($"{each / 1000}")));

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private sealed record Part(string Name, double Grams, (double X, double Y, double Z) At, (double X, double Y, double Z) Size);
}
