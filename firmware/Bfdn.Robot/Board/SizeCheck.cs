using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// Finds sizes that are each in range, and cannot work together. It is asked before settings are flashed, changed or emulated.
    /// It is not asked at a start, so that a robot with such settings stays within reach of the planner.
    /// </summary>
    internal static class SizeCheck
    {
        /// <summary>With less room on each side, robots at noise level 1 all but touch, or stop unsure. See docs/measurements.md.</summary>
        public const int SafeClearanceMm = 34;

        /// <summary>The furthest that is known to work. With walls 250 mm away, emulated robots have mapped gaps as walls.</summary>
        public const int FurthestWallMm = 190;

        // What a sensor's own offset can take from its reading, or add to it.
        private const int ShortOffsetMm = 10;
        private const int LongOffsetMm = 50;

        /// <summary>The cause, or null if these sizes can work.</summary>
        public static string? FindConflict(Calibration sizes)
        {
            if (sizes.ClearanceMm <= 0)
            {
                return "the robot is too wide to turn in its cell: " + Mm("radius_mm", sizes.RadiusMm) + " needs more than "
                    + Whole(2 * sizes.RadiusMm) + " mm between the walls, and " + Corridor(sizes);
            }

            if (sizes.TrackMm > 2 * sizes.RadiusMm)
            {
                return Mm("track_mm", sizes.TrackMm) + " puts the wheels outside the robot, whose " + Mm("radius_mm", sizes.RadiusMm);
            }

            if (sizes.SideAheadMm > sizes.RadiusMm)
            {
                return Mm("side_ahead_mm", sizes.SideAheadMm) + " puts the side sensors outside the robot, whose "
                    + Mm("radius_mm", sizes.RadiusMm);
            }

            return CheckSensor("left_wall_mm", sizes.LeftWallMm, sizes)
                ?? CheckSensor("front_wall_mm", sizes.FrontWallMm, sizes)
                ?? CheckSensor("right_wall_mm", sizes.RightWallMm, sizes);
        }

        /// <summary>Why sizes that have no conflict may still fail, or null.</summary>
        public static string? FindWarning(Calibration sizes) => sizes.ClearanceMm >= SafeClearanceMm
            ? null
            : "the robot has " + Whole(sizes.ClearanceMm) + " mm to each wall, and may touch one with less than " + SafeClearanceMm
                + " mm. It needs " + Mm("cell_mm", sizes.CellMm + (2 * (SafeClearanceMm - sizes.ClearanceMm))) + " or more";

        private static string? CheckSensor(string key, float readingMm, Calibration sizes)
        {
            if (readingMm > FurthestWallMm)
            {
                return "a wall is beyond the sensors' range: they steer by walls up to " + FurthestWallMm + " mm away, and "
                    + Mm(key, readingMm) + " with " + Mm("cell_mm", sizes.CellMm);
            }

            return readingMm >= sizes.ClearanceMm - ShortOffsetMm && readingMm <= sizes.ClearanceMm + sizes.RadiusMm + LongOffsetMm
                ? null
                : Mm(key, readingMm) + " puts that sensor outside the robot, for " + Corridor(sizes)
                    + ". Leave it out, and it follows the cell";
        }

        private static string Corridor(Calibration sizes) =>
            Mm("cell_mm", sizes.CellMm) + " and " + Mm("wall_mm", sizes.WallMm) + " leave " + Whole(sizes.CellMm - sizes.WallMm) + " mm";

        private static string Mm(string key, float value) => key + " = " + Whole(value);

        private static int Whole(float mm) => (int)(mm + 0.5f);
    }
}
