using Bfdn.Protocol;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>The body of a robot on a real floor.</summary>
    internal sealed class WheeledBody : IBoardBody
    {
        private readonly MotionController _motion;
        private readonly TagStore? _tags;

        public WheeledBody(IChassis chassis, Calibration calibration, ITagReader? reader)
        {
            _motion = new MotionController(chassis, calibration);
            _tags = reader == null ? null : new TagStore(reader);
        }

        public RobotTraits Traits => RobotTraits.Physical | RobotTraits.Grid | (_tags == null ? 0 : RobotTraits.TagReader);

        public Surroundings Here { get; } = new();

        public bool IsBusy => _motion.IsBusy;

        public Fault Fault => _motion.Fault;

        public void Scan() => _motion.Scan();

        public void Move(int turn)
        {
            if (Here.ChangedCopy >= 0 && (_tags == null || !_tags.Write(Here.ChangedCopy)))
            {
                _motion.Stop(Fault.Tag);
            }

            Here.ChangedCopy = -1;
            _motion.Move(turn);
        }

        public void Halt(Fault fault) => _motion.Stop(fault);

        public void Advance(int elapsedMs, bool hold)
        {
            bool wasBusy = IsBusy;
            _motion.Step(elapsedMs, hold);
            if (wasBusy && !IsBusy && Fault == Fault.None)
            {
                Here.Walls = _motion.Walls;
                Here.Tag = _tags?.Read();
            }
        }

        public bool Receive(byte[] payload) => false;
    }
}
