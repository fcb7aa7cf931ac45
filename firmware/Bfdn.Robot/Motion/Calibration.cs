namespace Bfdn.Robot.Motion
{
    /// <summary>The sizes of one robot and of the maze. The defaults are those of the reference robot in a classic maze.</summary>
    internal sealed class Calibration
    {
        public float CellMm { get; set; } = 180;

        public float WallMm { get; set; } = 12;

        /// <summary>The circle that the robot sweeps when it turns on the spot.</summary>
        public float RadiusMm { get; set; } = 50;

        /// <summary>Between the middles of the two tyres.</summary>
        public float TrackMm { get; set; } = 84;

        /// <summary>Negative where an encoder counts down as its wheel rolls forward.</summary>
        public float LeftTicksPerMm { get; set; } = 20.9f;

        public float RightTicksPerMm { get; set; } = 20.9f;

        /// <summary>A wheel's speed at full duty.</summary>
        public float TopSpeedMmPerS { get; set; } = 500;

        public float CruiseMmPerS { get; set; } = 160;

        /// <summary>The speed of a robot that reads walls as it drives. With 0 it stops in every cell.</summary>
        public float DriveOnMmPerS { get; set; } = 340;

        /// <summary>The duty at which a wheel starts to turn.</summary>
        public float DeadbandPercent { get; set; } = 10;

        /// <summary>What a sensor reads to a wall from the centre of a cell. This takes in both its place and its offset.</summary>
        public float LeftWallMm { get; set; } = 54;

        public float FrontWallMm { get; set; } = 46;

        public float RightWallMm { get; set; } = 54;

        /// <summary>How far the side sensors sit ahead of the axle.</summary>
        public float SideAheadMm { get; set; } = 25;

        /// <summary>How far past a wall's end a side sensor still sees it, because its beam is a cone.</summary>
        public float BeamMm { get; set; } = 13;

        /// <summary>Between the robot and each wall, in the centre of a cell.</summary>
        internal float ClearanceMm => ((CellMm - WallMm) / 2) - RadiusMm;

        internal float WallReading(int sensor) => sensor switch
        {
            Sensor.Left => LeftWallMm,
            Sensor.Front => FrontWallMm,
            _ => RightWallMm,
        };

        /// <summary>
        /// From the centre of a cell, a shorter reading is a wall. It is short of half-way to the next wall, because a cone that
        /// clips a post reads short across a gap.
        /// </summary>
        internal float WallLimit(int sensor) => WallReading(sensor) + (CellMm / 3);

        internal Calibration Copy() => (Calibration)MemberwiseClone();
    }
}
