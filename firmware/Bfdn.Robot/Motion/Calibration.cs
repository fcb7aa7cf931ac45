namespace Bfdn.Robot.Motion
{
    /// <summary>The sizes of one robot and of the maze. The defaults are those of the reference robot in a classic maze.</summary>
    internal sealed class Calibration
    {
        private const float Unset = -1;

        // Where the reference robot has its sensors, from its middle, and what its side sensors see of a classic maze.
        private const float SideOutMm = 30;
        private const float FrontAheadMm = 38;
        private const float ClassicSideMm = 54;
        private const float ClassicBeamMm = 13;

        // Until they are set, these follow the cell.
        private float _leftWallMm = Unset;
        private float _frontWallMm = Unset;
        private float _rightWallMm = Unset;
        private float _beamMm = Unset;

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
        public float DriveOnMmPerS { get; set; } = 390;

        /// <summary>The duty at which a wheel starts to turn.</summary>
        public float DeadbandPercent { get; set; } = 10;

        /// <summary>What a sensor reads to a wall from the centre of a cell. This takes in both its place and its offset.</summary>
        public float LeftWallMm { get => _leftWallMm < 0 ? ToWall(SideOutMm) : _leftWallMm; set => _leftWallMm = value; }

        public float FrontWallMm { get => _frontWallMm < 0 ? ToWall(FrontAheadMm) : _frontWallMm; set => _frontWallMm = value; }

        public float RightWallMm { get => _rightWallMm < 0 ? ToWall(SideOutMm) : _rightWallMm; set => _rightWallMm = value; }

        /// <summary>How far the side sensors sit ahead of the axle.</summary>
        public float SideAheadMm { get; set; } = 25;

        /// <summary>How far past a wall's end a side sensor still sees it, because its beam is a cone.</summary>
        public float BeamMm { get => _beamMm < 0 ? ClassicBeamMm * ToWall(SideOutMm) / ClassicSideMm : _beamMm; set => _beamMm = value; }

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

        /// <summary>To a wall, from a sensor that is so far from the middle of the robot, or on its rim if that is nearer.</summary>
        private float ToWall(float outMm) => ((CellMm - WallMm) / 2) - (outMm < RadiusMm ? outMm : RadiusMm);
    }
}
