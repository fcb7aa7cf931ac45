using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Diagnostics
{
    /// <summary>
    /// Measures a robot that has passed its self-test, without leaving the dead end. Two turns on the spot give the track,
    /// and two speeds give the dead band and the top speed. A sensor's mean reading to two opposite walls is its reading from
    /// the centre, wherever the robot stands. Backing away from the end wall gives the wheels' scale.
    /// </summary>
    internal sealed class DeadEndCalibration
    {
        private const float SlowMmPerS = 40;
        private const float TurnMmPerS = 70;
        private const float FastMmPerS = 140;

        // Each way, for the higher speed: about a turn and a half of the reference robot.
        private const float FastSpinMm = 400;

        // The search for the corridor gives up after about three turns of the reference robot.
        private const float SearchMm = 900;

        // The front sensor is to stay in the range at which its cone takes in the end wall alone.
        private const float BackOffMm = 80;

        private readonly IChassis _chassis;
        private readonly Maneuvers _maneuvers;
        private readonly OpeningFinder _opening;
        private Stage _stage;
        private int _quarter;
        private float _fastMmPerS;
        private float _fastDuty;
        private float _slowMmPerS;
        private float _slowDuty;
        private float _nearMm;
        private float _nearPosition;

        /// <param name="chassis">For the front sensor, which is read on the move.</param>
        /// <param name="maneuvers">With both wheels fitted to the scale in <paramref name="rough"/>.</param>
        /// <param name="rough">The sizes of the maze and the design, and the wheels' rough scale.</param>
        public DeadEndCalibration(IChassis chassis, Maneuvers maneuvers, Calibration rough)
        {
            _chassis = chassis;
            _maneuvers = maneuvers;
            _opening = new OpeningFinder(rough.CellMm);
            Result = rough.Copy();
            Result.LeftWallMm = Result.FrontWallMm = Result.RightWallMm = 0;
        }

        /// <summary>Each is named for what <see cref="Next"/> does in it.</summary>
        private enum Stage
        {
            TurnAway,
            TurnBack,
            Search,
            GiveUp,
            FitMotors,
            MeasureQuarter,
            NextQuarter,
            MeasureFar,
            Return,
            Done,
        }

        public bool IsDone { get; private set; }

        public Calibration Result { get; }

        private WheelServo LeftWheel => _maneuvers.Servo(Maneuvers.Left);

        private WheelServo RightWheel => _maneuvers.Servo(Maneuvers.Right);

        private float Spun => (RightWheel.PositionMm - LeftWheel.PositionMm) / 2;

        private float Advanced => (RightWheel.PositionMm + LeftWheel.PositionMm) / 2;

        private float SteadyMmPerS => (LeftWheel.SteadyMmPerS + RightWheel.SteadyMmPerS) / 2;

        private float SteadyDuty => (LeftWheel.SteadyDuty + RightWheel.SteadyDuty) / 2;

        /// <summary>Call it in every step in which a maneuver runs.</summary>
        public void Watch()
        {
            int mm = _stage == Stage.GiveUp ? _chassis.ReadRange(Sensor.Front) : Sensor.NoSample;
            if (mm < 0)
            {
                return;
            }

            _opening.See(mm, Spun);
            if (_opening.IsDone)
            {
                _slowMmPerS = SteadyMmPerS;
                _slowDuty = SteadyDuty;
                _stage = Stage.FitMotors;
                _maneuvers.Measure(1);
            }
        }

        /// <summary>Judges the maneuver that has just ended, and starts the next.</summary>
        public Finding Next()
        {
            switch (_stage++)
            {
                case Stage.TurnAway:
                    _maneuvers.Move(FastSpinMm, -FastSpinMm, FastMmPerS);
                    return Finding.None;
                case Stage.TurnBack:
                    _maneuvers.Move(0, 0, FastMmPerS);
                    return Finding.None;
                case Stage.Search:
                    _fastMmPerS = SteadyMmPerS;
                    _fastDuty = SteadyDuty;
                    _maneuvers.Move(-SearchMm, SearchMm, SlowMmPerS);
                    return Finding.None;
                case Stage.GiveUp:
                    return Finding.WrongLayout;
                case Stage.FitMotors:
                    // The robot began half a turn from the corridor, which takes up about an eighth of the view.
                    float start = _opening.Centre / _opening.Period;
                    return FloatMath.Abs(start - 0.5f) < 0.1f && _opening.Width < 0.25f ? FitMotors() : Finding.WrongLayout;
                case Stage.MeasureQuarter:
                case Stage.MeasureFar:
                    _maneuvers.Measure(RangeAverager.MostSamples);
                    return Finding.None;
                case Stage.NextQuarter:
                    TakeQuarter();
                    return Finding.None;
                case Stage.Return:
                    float scale = (_maneuvers.Ranges.Mean(Sensor.Front) - _nearMm) / (_nearPosition - Advanced);
                    Face(4, 0, TurnMmPerS);
                    return scale > 0.5f && scale < 2 ? Conclude(scale) : Finding.LostItsWay;
                default:
                    IsDone = true;
                    return Finding.None;
            }
        }

        /// <summary>
        /// Turns to so many quarters left of the end wall, and goes this far forward. It counts from where it last saw the corridor,
        /// because tyres scrub differently with the direction and the speed of a spin, and each degree is 0.4 mm to a side sensor.
        /// </summary>
        private void Face(int quarter, float forwardMm, float mmPerS)
        {
            _quarter = quarter;
            float rim = _opening.Centre + _opening.Period + ((quarter - 2) * _opening.Period / 4);
            _maneuvers.MoveInStep(forwardMm - rim, forwardMm + rim, mmPerS);
        }

        /// <summary>Draws a line through the two speeds, so that the servos stop squarely from here on.</summary>
        private Finding FitMotors()
        {
            if (_fastDuty <= _slowDuty || _fastMmPerS <= _slowMmPerS)
            {
                return Finding.LostItsWay;
            }

            float speedPerDuty = (_fastMmPerS - _slowMmPerS) / (_fastDuty - _slowDuty);
            float deadband = FloatMath.Max(0, _slowDuty - (_slowMmPerS / speedPerDuty));
            Result.DeadbandPercent = 100 * deadband;
            Result.TopSpeedMmPerS = speedPerDuty * (1 - deadband);
            _maneuvers.FitMotors(Result);
            Face(1, 0, TurnMmPerS);
            return Finding.None;
        }

        private void TakeQuarter()
        {
            RangeAverager ranges = _maneuvers.Ranges;
            if ((_quarter & 1) != 0)
            {
                Result.FrontWallMm += ranges.Mean(Sensor.Front) / 2;
            }
            else
            {
                Result.LeftWallMm += ranges.Mean(Sensor.Left) / 2;
                Result.RightWallMm += ranges.Mean(Sensor.Right) / 2;
            }

            if (_quarter < 4)
            {
                _stage = Stage.MeasureQuarter;
                Face(_quarter + 1, 0, TurnMmPerS);
                return;
            }

            _nearMm = ranges.Mean(Sensor.Front);
            _nearPosition = Advanced;
            Face(4, -BackOffMm, SlowMmPerS);
        }

        /// <param name="scale">True millimetres in one of the servos' rough ones.</param>
        private Finding Conclude(float scale)
        {
            Result.LeftTicksPerMm /= scale;
            Result.RightTicksPerMm /= scale;
            Result.TrackMm = scale * _opening.Period / (2 * FloatMath.QuarterTurn);
            Result.TopSpeedMmPerS *= scale;
            return Finding.None;
        }
    }
}
