namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Brakes when the control loop stops setting the motors. PWM runs in hardware, so without this a loop that hangs
    /// leaves the robot driving. Call <see cref="Watch"/> from a timer, not from the loop.
    /// </summary>
    internal sealed class Deadman : IChassis
    {
        private const int LimitMs = 200;

        private readonly object _gate = new();
        private readonly IChassis _chassis;
        private int _unattendedMs;

        public Deadman(IChassis chassis) => _chassis = chassis;

        public int LeftTicks => _chassis.LeftTicks;

        public int RightTicks => _chassis.RightTicks;

        public int ReadRange(int sensor) => _chassis.ReadRange(sensor);

        public void SetDuty(float left, float right)
        {
            lock (_gate)
            {
                _unattendedMs = 0;
                _chassis.SetDuty(left, right);
            }
        }

        public void Watch(int elapsedMs)
        {
            lock (_gate)
            {
                _unattendedMs += elapsedMs;
                if (_unattendedMs >= LimitMs)
                {
                    SetDuty(0, 0);
                }
            }
        }
    }
}
