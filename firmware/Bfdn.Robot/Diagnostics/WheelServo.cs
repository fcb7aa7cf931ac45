using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Diagnostics
{
    /// <summary>Turns one wheel to a position, on a rough calibration, and records the duty that its cruising speed took.</summary>
    internal sealed class WheelServo
    {
        private const float CreepMmPerS = 15;
        private const float ApproachPerS = 2.5f;
        private const float ArrivedMm = 1;

        // The mm/s that a wheel speeds up by, for each millimetre that it is behind the other.
        private const float CatchUpPerS = 2;

        // The motor has reached its speed by then.
        private const int SpinUpMs = 350;

        private readonly float _ticksPerMm;
        private readonly StepTimer _timer;
        private WheelController _controller;
        private float _targetMm;
        private float _cruiseMmPerS;
        private int _direction;
        private float _duty;
        private int _cruisedMs;
        private float _steadyMs;
        private float _steadyMm;
        private float _steadyDutyMs;

        /// <param name="ticksPerMm">Signed so that a positive duty counts as forward.</param>
        /// <param name="rough">Gives the dead band and the top speed.</param>
        /// <param name="zeroTicks">The count at position 0.</param>
        /// <param name="timer">Limits the speed and the gains.</param>
        public WheelServo(float ticksPerMm, Calibration rough, int zeroTicks, StepTimer timer)
        {
            _ticksPerMm = ticksPerMm;
            _timer = timer;
            _controller = new WheelController(ticksPerMm, rough, timer);
            _controller.Measure(zeroTicks, 0);
        }

        public float PositionMm { get; private set; }

        public bool IsMoving => _direction != 0;

        public float RemainingMm => (_targetMm - PositionMm) * _direction;

        public bool IsStalled => _controller.IsStalled;

        /// <summary>The mean speed, without its sign, while the last move cruised.</summary>
        public float SteadyMmPerS => _steadyMs == 0 ? 0 : _steadyMm * 1000 / _steadyMs;

        public float SteadyDuty => _steadyMs == 0 ? 0 : _steadyDutyMs / _steadyMs;

        public void Refit(Calibration measured, int ticks)
        {
            PositionMm += _controller.Measure(ticks, 0);
            _controller = new WheelController(_ticksPerMm, measured, _timer);
            _controller.Measure(ticks, 0);
        }

        public void Start(float targetMm, float mmPerS)
        {
            _targetMm = targetMm;
            _cruiseMmPerS = mmPerS;
            _direction = targetMm > PositionMm ? 1 : -1;
            _steadyMs = _steadyMm = _steadyDutyMs = _cruisedMs = 0;
        }

        public void Stop()
        {
            _direction = 0;
            _controller.Drive(0);
            _controller.ClearStall();
        }

        /// <summary>Follows the encoder, and returns the duty to set. Call it also while the wheel rests.</summary>
        /// <param name="ticks">The encoder's count.</param>
        /// <param name="elapsedMs">The time since the last call.</param>
        /// <param name="behindMm">How much further it has to go than a wheel that it is to keep in step with.</param>
        public float Step(int ticks, int elapsedMs, float behindMm = 0)
        {
            float mm = _controller.Measure(ticks, elapsedMs / 1000f);
            PositionMm += mm;
            float remainingMm = RemainingMm;
            if (remainingMm < ArrivedMm)
            {
                Stop();
                return 0;
            }

            float cruise = FloatMath.Min(_cruiseMmPerS, _timer.SpeedLimitMmPerS);
            float speed = FloatMath.Min(cruise, _timer.GainScale * (CreepMmPerS + (ApproachPerS * remainingMm)));
            _cruisedMs = speed == cruise && elapsedMs < MotorWatchdog.TimeoutMs ? _cruisedMs + elapsedMs : 0;
            if (_cruisedMs > SpinUpMs)
            {
                _steadyMs += elapsedMs;
                _steadyMm += mm * _direction;
                _steadyDutyMs += _duty * _direction * elapsedMs;
            }

            float catchUp = FloatMath.Clamp(_timer.GainScale * CatchUpPerS * behindMm, 0.8f * speed);
            _duty = _controller.Drive((speed + catchUp) * _direction);
            return _duty;
        }
    }
}
