using System;
using Bfdn.Protocol;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// The body of a board with no motors. In a mission of rounds it asks the emulator to make each move, and to say what is
    /// there. On an emulated floor it stays where it is, and passes the emulator's steps to a <see cref="DeskRobot"/>.
    /// </summary>
    internal sealed class DeskBody : IBoardBody
    {
        private readonly Radio _radio;
        private readonly DeskRobot? _robot;
        private readonly RetryTimer _retry = new();
        private readonly BodyMessage _request = new();
        private readonly BodyMessage _answer = new();
        private readonly byte[] _buffer = new byte[BodyMessage.Size];

        public DeskBody(Radio radio, DeskRobot? robot = null)
        {
            _radio = radio;
            _robot = robot;

            // The robot changes the tag in place, so its change goes out with the next move.
            Here = new Surroundings { Tag = _request.Tag };
        }

        public RobotTraits Traits => RobotTraits.Grid | RobotTraits.TagReader;

        public Surroundings Here { get; }

        public bool IsBusy { get; private set; }

        public bool IsStanding => true;

        public bool IsUnderWay => IsBusy;

        public bool CanDriveOn => false;

        public bool CanTakeNextMove => false;

        public Fault Fault { get; private set; }

        public bool WasBlocked => false;

        public string Diagnosis => "a board on a desk has no motors or sensors to test";

        public BlackBox? Box => null;

        public StepTimer Timer { get; } = new();

        public void Scan(bool amongRobots = false)
        {
            Fault = Fault.None;
            Ask(BodyMessage.Scan, 0, 0);
        }

        /// <summary>The emulator's last answer still holds, so a desk board does not offer to look again.</summary>
        public void Look()
        {
        }

        public void Move(int turn, KnownGaps gaps = KnownGaps.None) => Ask(BodyMessage.Move, (_request.Number + 1) & 0xFFFF, turn);

        public void DriveOn(int turn, KnownGaps gaps, RunOn runOn) => Move(turn, gaps);

        public bool TakePassedCell() => false;

        public void EndRunOn()
        {
        }

        public void Diagnose(bool calibrate) => Fault = Fault.None;

        public void Halt(Fault fault)
        {
            Fault = fault;
            IsBusy = false;
        }

        public void Advance(int elapsedMs, bool hold)
        {
            _retry.Tick(elapsedMs);
            if (IsBusy)
            {
                Timer.Add(elapsedMs);
            }

            if (IsBusy && !hold && _retry.IsDue)
            {
                _retry.Sent();
                _radio.Send(_buffer, _request.Write(_buffer), wantsAnswer: true);
            }
        }

        public bool Receive(byte[] payload)
        {
            StepMessage? done = _robot?.Answer(payload);
            if (done != null)
            {
                _radio.Send(done.Bytes, done.Length, wantsAnswer: false);
            }

            if (!_answer.Read(payload))
            {
                return false;
            }

            if (_answer.Session != _request.Session && _answer.Kind == BodyMessage.Offer)
            {
                _request.Session = _answer.Session;
                return true;
            }

            if (IsBusy && _answer.Kind == BodyMessage.Arrived && _answer.Session == _request.Session && _answer.Number == _request.Number)
            {
                Here.Walls = _answer.Value;
                Array.Copy(_answer.Tag, _request.Tag, BodyMessage.TagSize);
                IsBusy = false;
            }

            return false;
        }

        private void Ask(int kind, int number, int value)
        {
            _request.Kind = kind;
            _request.Number = number;
            _request.Value = value;
            _retry.Hurry();
            IsBusy = true;
        }
    }
}
