using System.Globalization;
using System.Text;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Physical;

namespace Bfdn.Cli.Reports;

/// <summary>Writes --poses: where every robot really is, in millimetres from the maze's south-west corner.</summary>
internal static class PosesLog
{
    public static void WriteLine(OutputFile file, FloorMission mission)
    {
        string robots = string.Join(
            ',', mission.Robots.Select(robot => robot.Pose is { } pose ? Json(pose.FromCorner(mission.Geometry)) : "null"));
        string line = string.Create(CultureInfo.InvariantCulture, $"{{\"t\":{mission.NowMs},\"robots\":[{robots}]}}\n");
        file.Write(stream => stream.Write(Encoding.UTF8.GetBytes(line)));
    }

    private static string Json(Pose pose) =>
        string.Create(CultureInfo.InvariantCulture, $"[{pose.X:0.0},{pose.Y:0.0},{pose.Heading:0.000}]");
}
