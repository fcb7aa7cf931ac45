using Bfdn.Protocol;

namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Where the robot is, and how sure it is of that: an extended Kalman filter. The pose is relative to the centre of the cell
    /// that the robot is bound for and the way it means to face, and holds at any heading. Three more states are the errors of
    /// the odometry: the wheels' scale, the drift that unequal wheels cause, and the scale of turns.
    /// On nanoCLR a loop or a property costs more than the sum in it, so the matrices are written out and the results are fields.
    /// </summary>
    internal sealed class PoseEstimator
    {
        /// <summary>Millimetres past the centre: negative on the way there.</summary>
        public float Along;

        /// <summary>Millimetres left of the centre line.</summary>
        public float Offset;

        /// <summary>Radians to the left.</summary>
        public float Heading;

        /// <summary>Of the heading in the last step.</summary>
        public float Sin, Cos = 1;

        /// <summary>What the wheels alone have added to the pose since it last turned. They date a reading that is used later.</summary>
        public float RolledAlong, RolledOffset, RolledHeading;

        /// <summary>The standard deviations of <see cref="Along"/> and <see cref="Offset"/>, in millimetres.</summary>
        public float AlongSigma, OffsetSigma;

        /// <summary>
        /// At least 1: how many times worse than assumed the readings of walls have fitted. All the filter's variances are scaled
        /// to match, so a robot with worse parts has the same gains, wider gates and larger sigmas.
        /// </summary>
        public float NoiseLevel = 1;

        /// <summary>Its <see cref="NoiseLevel"/> is so high that it must drive slowly.</summary>
        public bool IsNoisy;

        /// <summary>It has been put down, and no wall or post has shown its heading yet.</summary>
        public bool IsHeadingUnsure;

        // Variances that each millimetre rolled adds: mm², 1, mm², rad², (rad/mm)².
        private const float AlongNoise = 0.02f;
        private const float ScaleNoise = 1e-10f;
        private const float OffsetNoise = 0.02f;
        private const float HeadingNoise = 1e-6f;
        private const float DriftNoise = 4e-14f;

        // Variances that each radian adds, since tyres scrub: about 1° and 2 mm in a quarter turn.
        private const float TurnHeadingNoise = 2e-4f;
        private const float TurnScaleNoise = 1e-7f;
        private const float TurnPlaceNoise = 6;

        // Tyres slip, so the ground covered is a little less than they roll. Wheels are known to about 1.5%, or three sigmas.
        private const float UsualScale = 0.997f;
        private const float ScaleVariance = 2.5e-5f;
        private const float UncalibratedScaleVariance = 1e-4f;

        // The covariance is brought up to date for a reading, and otherwise after this far or this angle.
        private const float PropagateMm = 40;
        private const float PropagateRadians = 0.4f;

        // The mean of the squared, normalised innovations follows this many. A sound robot keeps it below SoundMisfit,
        // and a new one has yet to show that.
        private const int MisfitWindow = 50;
        private const int FirstMisfits = 6;
        private const float FirstMisfit = 3;
        private const float SoundMisfit = 1.4f;
        private const float MostMisfit = 25;
        private const float NoisyLevel = 1.6f;

        private const float SmallRadians = 0.3f;
        private const float UnsureRadians = 0.045f;
        private const float MostWidening = 4;
        private const float SameErrorMm = 15;

        private readonly float _cellMm;
        private float _refusedMm;
        private float _misfit;
        private int _misfits;
        private float _varianceScale = 1;
        private float _scale;
        private float _drift;
        private float _turnScale;

        // The covariance of along (a), offset (o), heading (h), scale (s), drift (d) and turn scale (t).
        private float _aa, _ao, _ah, _as, _ad, _at, _oo, _oh, _os, _od, _ot, _hh, _hs, _hd, _ht, _ss, _sd, _st, _dd, _dt, _tt;

        // RolledAlong and RolledOffset when the covariance was last brought up to date, and the motion since.
        private float _propagatedAlong, _propagatedOffset, _mm, _radians;

        public PoseEstimator(float cellMm) => _cellMm = cellMm;

        /// <summary>The cell at the origin, counted east from where the robot was put down.</summary>
        public int CellX { get; private set; }

        /// <summary>The same, counted north.</summary>
        public int CellY { get; private set; }

        /// <summary>The <see cref="Compass"/> side towards which <see cref="Along"/> runs.</summary>
        public int Facing { get; private set; }

        /// <summary>A landmark could as well have been the one a cell further or nearer. Whoever passes that on clears it.</summary>
        public bool DoubtsCount { get; set; }

        /// <summary>Since walls last showed its heading, it has turned more to the left than to the right.</summary>
        public bool IsWoundLeft => _ht > 0;

        /// <summary>Starts from a robot put down by hand, within about 5 mm and 4°, facing north.</summary>
        /// <param name="calibrating">The wheels' size is being measured, so nothing is assumed of it.</param>
        public void Reset(bool calibrating = false)
        {
            Along = Offset = Heading = Sin = RolledAlong = RolledOffset = RolledHeading = _drift = 0;
            _ao = _ah = _as = _ad = _at = _oh = _os = _od = _ot = _hs = _hd = _ht = _sd = _st = _dt = 0;
            _propagatedAlong = _propagatedOffset = _mm = _radians = 0;
            CellX = CellY = 0;
            Facing = Compass.North;
            DoubtsCount = IsNoisy = false;
            IsHeadingUnsure = true;
            Cos = _turnScale = NoiseLevel = _varianceScale = 1;
            _misfit = FirstMisfit;
            _misfits = FirstMisfits;
            _scale = calibrating ? 1 : UsualScale;
            _ss = calibrating ? UncalibratedScaleVariance : ScaleVariance;
            AlongSigma = OffsetSigma = 5;
            _aa = _oo = 25;
            _hh = 5e-3f;
            _dd = 2e-8f;
            _tt = 2e-4f;
        }

        /// <summary>The prediction, from what the encoders have counted.</summary>
        public void Roll(float mm, float radians)
        {
            float turned = (radians * _turnScale) + (_drift * mm);

            float mean = Heading + (turned / 2);
            float square = mean * mean;
            if (square < SmallRadians * SmallRadians)
            {
                Sin = mean - (mean * square / 6);
                Cos = 1 - (square / 2);
            }
            else
            {
                // Series for half of the angle hold up to a reversal.
                float sin = mean * (0.5f - (square * (0.020833f - (square * 0.000245f))));
                Sin = 2 * sin * (1 - (square * (0.125f - (square * (0.002604f - (square * 0.0000208f))))));
                Cos = 1 - (2 * sin * sin);
            }

            float forwardMm = mm * _scale * Cos;
            float leftMm = mm * _scale * Sin;
            Along += forwardMm;
            Offset += leftMm;
            Heading += turned;
            RolledAlong += forwardMm;
            RolledOffset += leftMm;
            RolledHeading += turned;
            mm = _mm += mm;
            radians = _radians += radians;
            if (mm * mm > PropagateMm * PropagateMm || radians * radians > PropagateRadians * PropagateRadians)
            {
                Propagate();
                UpdateSigmas();
            }
        }

        /// <summary>Moves the origin to the centre of the cell ahead (1) or behind (-1).</summary>
        public void Advance(int cells)
        {
            Along -= cells * _cellMm;
            CellX += cells * Compass.StepX(Facing);
            CellY += cells * Compass.StepY(Facing);
        }

        /// <summary>Turns the frame a quarter to the left (1) or right (-1). The robot has yet to follow.</summary>
        public void Turn(int direction)
        {
            Propagate();
            Facing = (Facing - direction) & 3;
            Heading -= direction * FloatMath.QuarterTurn;
            RolledAlong = RolledOffset = RolledHeading = _propagatedAlong = _propagatedOffset = _refusedMm = 0;
            Rotate(ref Along, ref Offset, direction);
            Rotate(ref Cos, ref Sin, direction);
            Rotate(ref _ah, ref _oh, direction);
            Rotate(ref _as, ref _os, direction);
            Rotate(ref _ad, ref _od, direction);
            Rotate(ref _at, ref _ot, direction);
            float variance = _aa;
            _aa = _oo;
            _oo = variance;
            _ao = -_ao;
            variance = AlongSigma;
            AlongSigma = OffsetSigma;
            OffsetSigma = variance;
        }

        /// <summary>Updates with how much further along than predicted a point <paramref name="leftMm"/> beside the robot is.</summary>
        public void CorrectAlong(float innovation, float leftMm, float variance)
        {
            Propagate();
            _refusedMm = 0;

            // Landmarks repeat with every cell. If the next one fits too, this one says nothing of the wheels.
            float otherMm = _cellMm - FloatMath.Abs(innovation);
            if (otherMm * otherMm < 9 * _aa * _varianceScale)
            {
                DoubtsCount = true;
                _ao = _ah = _as = _ad = _at = 0;
            }

            float a = _aa - (leftMm * _ah);
            float h = _ah - (leftMm * _hh);
            Correct(
                innovation, a - (leftMm * h) + variance,
                a, _ao - (leftMm * _oh), h, _as - (leftMm * _hs), _ad - (leftMm * _hd), _at - (leftMm * _ht));
        }

        /// <summary>Updates with how much further left than predicted a point <paramref name="aheadMm"/> before the axle is.</summary>
        public void CorrectOffset(float innovation, float aheadMm, float variance)
        {
            Propagate();
            float o = _oo + (aheadMm * _oh);
            float h = _oh + (aheadMm * _hh);
            Correct(
                innovation, o + (aheadMm * h) + variance,
                _ao + (aheadMm * _ah), o, h, _os + (aheadMm * _hs), _od + (aheadMm * _hd), _ot + (aheadMm * _ht));
        }

        /// <summary>The same for a wall beside the robot, whose readings are so many that they show the <see cref="NoiseLevel"/>.</summary>
        public void CorrectByWall(float innovation, float aheadMm, float variance)
        {
            float misfit = innovation * innovation / (_oo + variance);
            _misfits += _misfits < MisfitWindow ? 1 : 0;
            _misfit += ((misfit < MostMisfit ? misfit : MostMisfit) - _misfit) / _misfits;
            _varianceScale = _misfit > SoundMisfit ? _misfit / SoundMisfit : 1;
            NoiseLevel = (NoiseLevel + (_varianceScale / NoiseLevel)) / 2;
            IsNoisy = NoiseLevel > NoisyLevel;
            CorrectOffset(innovation, aheadMm, variance);
        }

        /// <summary>
        /// A clear landmark is this far from where it should be. If the filter was surer than that, its wheels may be worse than it
        /// assumed. It then widens its doubt of the distance and of their scale to fit, and returns true. An error that even
        /// such wheels do not explain is believed only when the next landmark shows it too.
        /// </summary>
        public bool AdmitAlongError(float mm)
        {
            Propagate();
            float factor = mm * mm / (4 * _aa * _varianceScale);
            if (factor > MostWidening && FloatMath.Abs(mm - _refusedMm) > SameErrorMm)
            {
                _refusedMm = mm;
                return false;
            }

            if (factor > 1)
            {
                _aa *= factor;
                factor = FloatMath.Min(factor, FloatMath.Max(1, UncalibratedScaleVariance / _ss));
                _as *= factor;
                _ss *= factor;
            }

            return true;
        }

        /// <summary>Folds the learnt errors of the wheels and the track into the calibration that the odometry has used.</summary>
        public Calibration Refine(Calibration used)
        {
            Calibration refined = used.Copy();
            refined.TrackMm *= _scale / _turnScale;
            float imbalance = _drift * refined.TrackMm / 2;
            refined.LeftTicksPerMm /= _scale - imbalance;
            refined.RightTicksPerMm /= _scale + imbalance;
            return refined;
        }

        private static void Rotate(ref float along, ref float offset, int direction)
        {
            float before = along;
            along = direction * offset;
            offset = -direction * before;
        }

        /// <summary>P ← F P Fᵀ + Q: first for the change of place, and then for the change of heading.</summary>
        private void Propagate()
        {
            float mm = _mm;
            float radians = _radians;
            float length = mm < 0 ? -mm : mm;
            float angle = radians < 0 ? -radians : radians;
            if (length + angle == 0)
            {
                return;
            }

            float forward = RolledAlong - _propagatedAlong;
            float left = RolledOffset - _propagatedOffset;
            _propagatedAlong = RolledAlong;
            _propagatedOffset = RolledOffset;
            _mm = _radians = 0;
            float ah = _ah + (forward * _hs) - (left * _hh);
            float @as = _as + (forward * _ss) - (left * _hs);
            float ad = _ad += (forward * _sd) - (left * _hd);
            float at = _at += (forward * _st) - (left * _ht);
            float oh = _oh + (forward * _hh) + (left * _hs);
            float os = _os + (forward * _hs) + (left * _ss);
            float od = _od += (forward * _hd) + (left * _sd);
            float ot = _ot += (forward * _ht) + (left * _st);
            _aa += (forward * (_as + @as)) - (left * (_ah + ah)) + (AlongNoise * length) + (TurnPlaceNoise * angle);
            _oo += (forward * (_oh + oh)) + (left * (_os + os)) + (OffsetNoise * length) + (TurnPlaceNoise * angle);
            _ao += (forward * (_os + ah)) + (left * (@as - _oh));
            _as = @as;
            _os = os;

            _ah = ah + (mm * ad) + (radians * at);
            _oh = oh + (mm * od) + (radians * ot);
            _hs += (mm * _sd) + (radians * _st);
            float hd = _hd + (mm * _dd) + (radians * _dt);
            float ht = _ht + (mm * _dt) + (radians * _tt);
            _hh += (mm * (_hd + hd)) + (radians * (_ht + ht)) + (HeadingNoise * length) + (TurnHeadingNoise * angle);
            _hd = hd;
            _ht = ht;
            _ss += ScaleNoise * length;
            _dd += DriftNoise * length;
            _tt += TurnScaleNoise * angle;
        }

        /// <summary>The update. The arguments after the innovation's variance are the reading's covariances with the six states.</summary>
        private void Correct(float innovation, float variance, float a, float o, float h, float s, float d, float t)
        {
            // Beyond three sigmas a reading counts for less and less.
            float square = innovation * innovation / _varianceScale;
            float weight = square > 9 * variance ? 9 / square : 1 / variance;
            float gain = a * weight;
            Along += gain * innovation;
            _aa -= gain * a;
            _ao -= gain * o;
            _ah -= gain * h;
            _as -= gain * s;
            _ad -= gain * d;
            _at -= gain * t;
            gain = o * weight;
            Offset += gain * innovation;
            _oo -= gain * o;
            _oh -= gain * h;
            _os -= gain * s;
            _od -= gain * d;
            _ot -= gain * t;
            gain = h * weight;
            Heading += gain * innovation;
            IsHeadingUnsure &= (_hh -= gain * h) > UnsureRadians * UnsureRadians;
            _hs -= gain * s;
            _hd -= gain * d;
            _ht -= gain * t;
            gain = s * weight;
            _scale += gain * innovation;
            _ss -= gain * s;
            _sd -= gain * d;
            _st -= gain * t;
            gain = d * weight;
            _drift += gain * innovation;
            _dd -= gain * d;
            _dt -= gain * t;
            gain = t * weight;
            _turnScale += gain * innovation;
            _tt -= gain * t;
            UpdateSigmas();
        }

        /// <summary>One step of Newton's square root follows a variance. After a jump the step would overshoot, so it is limited.</summary>
        private void UpdateSigmas()
        {
            float sigma = AlongSigma;
            float quotient = _aa * _varianceScale / sigma;
            AlongSigma = quotient < 5 * sigma ? (sigma + quotient) / 2 : 3 * sigma;
            sigma = OffsetSigma;
            quotient = _oo * _varianceScale / sigma;
            OffsetSigma = quotient < 5 * sigma ? (sigma + quotient) / 2 : 3 * sigma;
        }
    }
}
