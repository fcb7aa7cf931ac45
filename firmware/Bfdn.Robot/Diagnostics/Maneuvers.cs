using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Diagnostics
{
    /// <summary>
    /// Carries out, one at a time, the small actions of which a self-test and a calibration are made. None of them relies
    /// on the robot's settings. A wheel is <see cref="Left"/> or <see cref="Right"/>.
    /// </summary>
    internal sealed class Maneuvers
    {
        public const int Left = 0;
        public const int Right = 1;

        // For the wheels to stop, and for a sample that was exposed on the move to be replaced.
        private const int SettleMs = 250;

        private readonly IChassis _chassis;
        private readonly StepTimer _timer;
        private readonly WheelServo?[] _servos = new WheelServo[2];
        private Action _action;
        private int _remainingMs;
        private bool _inStep;

        public Maneuvers(IChassis chassis, StepTimer timer)
        {
            _chassis = chassis;
            _timer = timer;
            Ranges = new RangeAverager(chassis);
        }

        private enum Action
        {
            None,
            Wait,
            Move,
            Settle,
            Measure,
        }

        public bool IsBusy => _action != Action.None;

        public bool IsStanding => _action == Action.Measure;

        /// <summary>Holds the result of the last <see cref="Measure"/>.</summary>
        public RangeAverager Ranges { get; }

        public int Ticks(int wheel) => wheel == Left ? _chassis.LeftTicks : _chassis.RightTicks;

        public WheelServo Servo(int wheel) => _servos[wheel]!;

        /// <summary>Lets <see cref="Move"/> use a wheel, once its encoder's sign and rough scale are known.</summary>
        public void Fit(int wheel, float ticksPerMm, float deadband, int zeroTicks)
        {
            _servos[wheel] = new WheelServo(ticksPerMm, new Calibration { DeadbandPercent = deadband * 100 }, zeroTicks, _timer);
            Servo(wheel).Step(Ticks(wheel), 0);
        }

        /// <summary>Gives both servos a measured dead band and top speed, in their own millimetres.</summary>
        public void FitMotors(Calibration measured)
        {
            Servo(Left).Refit(measured, Ticks(Left));
            Servo(Right).Refit(measured, Ticks(Right));
        }

        /// <summary>Sets the duties once and lets time pass. They hold until the next action, or until the watchdog cuts them.</summary>
        public void Pulse(float leftDuty, float rightDuty, int ms)
        {
            _chassis.SetDuty(leftDuty, rightDuty);
            Wait(ms);
        }

        public void Wait(int ms)
        {
            _action = Action.Wait;
            _remainingMs = ms;
        }

        /// <summary>Turns each fitted wheel to a position.</summary>
        public void Move(float leftMm, float rightMm, float mmPerS)
        {
            _servos[Left]?.Start(leftMm, mmPerS);
            _servos[Right]?.Start(rightMm, mmPerS);
            _action = Action.Move;
            _inStep = false;
        }

        /// <summary>The same for a spin or a straight line, which unequal motors would otherwise bend towards a wall.</summary>
        public void MoveInStep(float leftMm, float rightMm, float mmPerS)
        {
            Move(leftMm, rightMm, mmPerS);
            _inStep = true;
        }

        /// <summary>Brakes, comes to rest and averages this many samples of each sensor.</summary>
        public void Measure(int samples)
        {
            _servos[Left]?.Stop();
            _servos[Right]?.Stop();
            _chassis.SetDuty(0, 0);
            Ranges.Start(samples);
            _action = Action.Settle;
            _remainingMs = SettleMs;
        }

        public Finding Step(int elapsedMs)
        {
            int activeMs = MotorWatchdog.Limit(elapsedMs);
            float leftBehindMm = _inStep ? Servo(Left).RemainingMm - Servo(Right).RemainingMm : 0;
            float left = StepServo(Left, activeMs, leftBehindMm);
            float right = StepServo(Right, activeMs, -leftBehindMm);
            if (_action != Action.Wait)
            {
                _chassis.SetDuty(left, right);
            }

            switch (_action)
            {
                case Action.Wait:
                case Action.Settle:
                    _remainingMs -= elapsedMs;
                    if (_remainingMs <= 0)
                    {
                        _action = _action == Action.Settle ? Action.Measure : Action.None;
                    }

                    return Finding.None;
                case Action.Move:
                    _timer.Add(elapsedMs);
                    return CheckMove();
                default:
                    Finding finding = Ranges.Step(activeMs);
                    _action = Ranges.IsDone ? Action.None : _action;
                    return finding;
            }
        }

        private float StepServo(int wheel, int elapsedMs, float behindMm) =>
            _servos[wheel] == null ? 0 : Servo(wheel).Step(Ticks(wheel), elapsedMs, behindMm);

        private Finding CheckMove()
        {
            bool moving = false;
            foreach (WheelServo? servo in _servos)
            {
                if (servo != null && servo.IsStalled)
                {
                    return Finding.WheelStuck;
                }

                moving |= servo != null && servo.IsMoving;
            }

            _action = moving ? Action.Move : Action.None;
            return _timer.IsTooSlow ? Finding.SlowSteps : Finding.None;
        }
    }
}
