namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Where the robot is, relative to the centre of the cell that it is bound for and the way it means to face.
    /// Two Kalman filters: one for the distance along and the error in the wheels' size, and one for the offset, the heading,
    /// the drift that unequal wheels cause, and the error in the track. With one sensor a side, the heading shows only in
    /// how the offset changes.
    /// </summary>
    internal sealed class PoseEstimator
    {
        // Variances that each millimetre rolled adds: mm², 1, mm², rad², (rad/mm)².
        private const float AlongNoise = 0.04f;
        private const float ScaleNoise = 1e-10f;
        private const float OffsetNoise = 0.02f;
        private const float HeadingNoise = 1e-6f;
        private const float DriftNoise = 1e-14f;

        // Tyres scrub in a spin: about 1° and 2 mm for each quarter turn.
        private const float TurnHeadingNoise = 3e-4f;
        private const float TurnScaleNoise = 1e-7f;
        private const float TurnPlaceNoise = 4;

        // Fields, because on nanoCLR each use of a property is a call.
        private float _along;
        private float _alongCorrection;
        private float _offset;
        private float _heading;
        private float _scale;
        private float _drift;
        private float _turnScale;

        // The covariance of along (a) and scale (s).
        private float _aa, _as, _ss;

        // The covariance of offset (o), heading (h), drift (d) and turn scale (t).
        private float _oo, _oh, _od, _ot, _hh, _hd, _ht, _dd, _dt, _tt;

        /// <summary>Millimetres past the centre: negative on the way there.</summary>
        public float Along => _along;

        /// <summary>The sum of all that readings have added to <see cref="Along"/>.</summary>
        public float AlongCorrection => _alongCorrection;

        /// <summary>Millimetres left of the centre line.</summary>
        public float Offset => _offset;

        /// <summary>Radians to the left.</summary>
        public float Heading => _heading;

        /// <summary>The offset's σ is over 4.5 mm, as it gets where there are only posts to steer by.</summary>
        public bool IsOffsetUncertain => _oo > 20;

        /// <summary>The offset's σ is over 9 mm, as after a turn that no edge has placed well.</summary>
        public bool IsOffsetUnknown => _oo > 80;

        /// <summary>The σ of the distance along is over 12 mm, as it gets in a long corridor.</summary>
        public bool IsAlongUncertain => _aa > 150;

        /// <summary>Since walls last showed its heading, it has turned more to the left than to the right.</summary>
        public bool IsWoundLeft => _ht > 0;

        /// <summary>Whether an error of this size in <see cref="Along"/> is within 2σ, which grows along a corridor.</summary>
        public bool CouldBeOut(float mm) => mm <= 0 || mm * mm < 4 * _aa;

        /// <summary>Starts from a robot put down by hand: within about 5 mm and 4°, on wheels that are known to about 1%.</summary>
        public void Reset()
        {
            _along = _offset = _heading = _drift = _as = _oh = _od = _ot = _hd = _ht = _dt = 0;
            _scale = _turnScale = 1;
            _ss = 1e-4f;
            _tt = 2e-4f;
            _aa = _oo = 25;
            _hh = 5e-3f;
            _dd = 2e-8f;
        }

        public void Roll(float mm, float radians)
        {
            float turned = (radians * _turnScale) + (_drift * mm);
            float mean = _heading + (turned / 2);
            _along += mm * _scale * FloatMath.Cos(mean);
            _offset += mm * FloatMath.Sin(mean);
            _heading += turned;

            float length = FloatMath.Abs(mm);
            _aa += (mm * ((2 * _as) + (mm * _ss))) + (AlongNoise * length);
            _as += mm * _ss;
            _ss += ScaleNoise * length;
            _oo += (mm * ((2 * _oh) + (mm * _hh))) + (OffsetNoise * length);
            _od += mm * _hd;
            _ot += mm * _ht;
            _oh += (mm * (_hh + _od)) + (radians * _ot);
            float hd = _hd + (mm * _dd) + (radians * _dt);
            float ht = _ht + (mm * _dt) + (radians * _tt);
            _hh += (mm * (_hd + hd)) + (radians * (_ht + ht)) + (HeadingNoise * length);
            _hd = hd;
            _ht = ht;
            _dd += DriftNoise * length;
        }

        /// <summary>Moves the origin to the centre of the next cell ahead.</summary>
        public void Advance(float cellMm) => _along -= cellMm;

        /// <summary>
        /// Turns the frame a half. Unlike two quarters, this keeps how the offset depends on the heading, or a robot that drives to and
        /// fro past one pair of posts would grow sure of a heading that they do not show.
        /// </summary>
        public void TurnBack(int direction)
        {
            _along = -_along;
            _offset = -_offset;
            _heading -= direction * 2 * FloatMath.QuarterTurn;
            _aa += 2 * TurnPlaceNoise;
            _oo += 2 * TurnPlaceNoise;
            _as = -_as;
            _oh = -_oh;
            _od = -_od;
            _ot = -_ot;
            _hh += 2 * TurnHeadingNoise;
            _tt += 2 * TurnScaleNoise;
        }

        /// <summary>Turns the frame a quarter to the left (1) or right (-1). The robot has yet to follow.</summary>
        public void Turn(int direction)
        {
            float along = _along;
            float alongVariance = _aa;
            _along = direction * _offset;
            _offset = -direction * along;
            _heading -= direction * FloatMath.QuarterTurn;
            _aa = _oo + TurnPlaceNoise;
            _oo = alongVariance + TurnPlaceNoise;
            _as = _oh = _od = _ot = 0;
            _hh += TurnHeadingNoise;
            _tt += TurnScaleNoise;
        }

        public void CorrectAlong(float innovation, float variance)
        {
            float weight = Weight(innovation, _aa + variance);
            float step = weight * innovation;
            _along += _aa * step;
            _alongCorrection += _aa * step;
            _scale += _as * step;
            _ss -= _as * _as * weight;
            _as -= _aa * _as * weight;
            _aa -= _aa * _aa * weight;
        }

        /// <summary>Updates with how much further left than predicted a point <paramref name="ahead"/> mm before the axle is.</summary>
        public void CorrectOffset(float innovation, float ahead, float variance)
        {
            float o = _oo + (ahead * _oh);
            float h = _oh + (ahead * _hh);
            Correct(innovation, Weight(innovation, o + (ahead * h) + variance), o, h, _od + (ahead * _hd), _ot + (ahead * _ht));
        }

        /// <summary>Updates with how many radians further to the left than predicted the robot faces.</summary>
        public void CorrectHeading(float innovation, float variance) =>
            Correct(innovation, Weight(innovation, _hh + variance), _oh, _hh, _hd, _ht);

        /// <summary>The last four arguments are the reading's covariances with offset, heading, drift and turn scale.</summary>
        private void Correct(float innovation, float weight, float o, float h, float d, float t)
        {
            float step = weight * innovation;
            _offset += o * step;
            _heading += h * step;
            _drift += d * step;
            _turnScale += t * step;
            _oo -= o * o * weight;
            _oh -= o * h * weight;
            _od -= o * d * weight;
            _hh -= h * h * weight;
            _hd -= h * d * weight;
            _dd -= d * d * weight;
            _ot -= o * t * weight;
            _ht -= h * t * weight;
            _dt -= d * t * weight;
            _tt -= t * t * weight;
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

        /// <summary>The inverse of the innovation's variance. Beyond 3σ a reading counts for less and less.</summary>
        private static float Weight(float innovation, float variance) =>
            innovation * innovation > 9 * variance ? 9 / (innovation * innovation) : 1 / variance;
    }
}
