namespace Bfdn.Robot.Motion
{
    /// <summary>Holds one wheel to a speed, and notices when it is driven and does not turn.</summary>
    internal sealed class WheelController
    {
        /// <summary>The speed in mm/s that a sound wheel has by now. The clock is too coarse to measure that in one step.</summary>
        public float Expected;

        /// <summary>
        /// It was driven and made no progress. At a creep this takes longer, since the integral term has first to lift the duty
        /// over the dead band. The count survives a brake, or a robot with one dead motor could hunt for ever.
        /// </summary>
        public bool IsStalled;

        private const float StallS = 0.6f;
        private const float StallMm = 1;

        // The integral term: mm/s for each millimetre that the wheel has fallen behind, and the limit that stops wind-up.
        // It is a speed and not a duty, or the loop would oscillate with faster motors.
        private const float IntegralPerS = 8;
        private const float MaxLagMm = 20;

        // A motor takes about this long to follow its duty, and the last duty holds for this share of a step.
        public const float MotorLagS = 0.05f;
        public const float HeldShare = 0.75f;

        // The strength of a motor is learnt above this speed, at this rate, and within this share of its setting.
        private const float LearningMmPerS = 120;
        private const float LearningPerS = 1.5f;
        private const float MostWeakness = 0.3f;

        private readonly StepTimer _timer;
        private readonly float _ticksPerMm;
        private readonly float _deadband;
        private readonly float _dutyPerSpeed;
        private int _ticks;
        private float _speed;
        private float _speedBefore;
        private float _weakness;
        private float _lagMm;
        private float _progressMm;
        private float _stuckS;
        private float _owedMm;

        public WheelController(float ticksPerMm, Calibration calibration, StepTimer timer)
        {
            _timer = timer;
            _ticksPerMm = ticksPerMm;
            _deadband = calibration.DeadbandPercent / 100;
            _dutyPerSpeed = (1 - _deadband) / calibration.TopSpeedMmPerS;
        }

        /// <summary>Returns the millimetres rolled since the last call.</summary>
        /// <param name="ticks">The encoder's count.</param>
        /// <param name="elapsedS">The time since the last call.</param>
        /// <param name="response">
        /// The <see cref="Response"/> to that time, where speeds change quickly, and else 0. The motor's own lag is then not held
        /// against the wheel, or the integral term would hit its limit and no longer keep the two wheels in step.
        /// </param>
        public float Measure(int ticks, float elapsedS, float response = 0)
        {
            float mm = (ticks - _ticks) / _ticksPerMm;
            _ticks = ticks;
            float speed = _speed;
            float dueMm = speed * elapsedS;
            if (response > 0)
            {
                float driven = speed + ((_speedBefore - speed) * HeldShare);
                float change = (driven - Expected) * response;
                Expected += change;
                dueMm = (driven * elapsedS) - (change * MotorLagS);

                // What the integral term makes up at speed goes into the weakness, or unequal motors would turn it at every start.
                if (speed > LearningMmPerS)
                {
                    float weakness = _weakness + (_lagMm * elapsedS / speed * (IntegralPerS * LearningPerS));
                    _weakness = weakness * weakness < MostWeakness * MostWeakness ? weakness : _weakness;
                }
            }
            else
            {
                Expected = 0;
            }

            if (speed == 0)
            {
                return mm;
            }

            float lagMm = _lagMm + dueMm - mm;
            _lagMm = lagMm > MaxLagMm ? MaxLagMm : lagMm < -MaxLagMm ? -MaxLagMm : lagMm;

            // Rolling the wrong way is no progress, so a motor or encoder wired backwards stalls and does not run away.
            // It is no debt either, since a wheel that has just been reversed rolls on for a while.
            float progressMm = _progressMm + (speed > 0 ? mm : -mm);
            if (progressMm >= StallMm)
            {
                _progressMm = _stuckS = _owedMm = 0;
                return mm;
            }

            _progressMm = FloatMath.Max(progressMm, -StallMm);
            _stuckS += elapsedS;
            _owedMm += FloatMath.Abs(speed) * elapsedS;
            IsStalled = _stuckS >= StallS && (FloatMath.Abs(_lagMm) >= MaxLagMm || _owedMm >= 3 * MaxLagMm);
            return mm;
        }

        /// <summary>Returns the duty for a speed in mm/s.</summary>
        public float Drive(float speed)
        {
            if (speed * (_speedBefore = _speed) <= 0)
            {
                _lagMm = 0;
            }

            _speed = speed;
            if (speed == 0)
            {
                return 0;
            }

            float demand = speed + (speed * _weakness) + (_lagMm * IntegralPerS * _timer.GainScale);
            float duty = (speed > 0 ? _deadband : -_deadband) + (demand * _dutyPerSpeed);
            return duty > 1 ? 1 : duty < -1 ? -1 : duty;
        }

        public void ClearStall()
        {
            _progressMm = _stuckS = _owedMm = _lagMm = 0;
            IsStalled = false;
        }

        /// <summary>The share of a change of duty that a motor follows in this time.</summary>
        public static float Response(float elapsedS)
        {
            float lags = elapsedS / MotorLagS;
            return 1 - (1 / (1 + lags + (lags * lags / 2)));
        }
    }
}
