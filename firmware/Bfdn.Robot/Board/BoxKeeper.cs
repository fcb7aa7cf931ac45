using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>Sends the black box only while the robot stands, and takes it when the robot is held up in a move.</summary>
    internal sealed class BoxKeeper
    {
        // Longer than any look at the walls takes.
        private const int HeldUpMs = 3000;

        private readonly BlackBox _box;
        private readonly BoxSender _sender;
        private int _heldUpMs;

        public BoxKeeper(BlackBox box, Radio radio, int bootId)
        {
            _box = box;
            _sender = new BoxSender(box, radio, bootId);
        }

        public void Receive(byte[] payload)
        {
            if (_box.Waiting > 0)
            {
                _sender.Receive(payload);
            }
        }

        public void NoteRolling() => _heldUpMs = 0;

        /// <summary>
        /// The robot stands still. If that is for something in its way, its box is taken now: by the time that it gives up, the
        /// ring has only the waiting.
        /// </summary>
        public void Stand(int elapsedMs, Activity activity, bool paused)
        {
            bool mayMove = activity != Activity.None && !paused;
            if (!mayMove)
            {
                _heldUpMs = 0;
            }
            else if (activity == Activity.Move && _heldUpMs < HeldUpMs && (_heldUpMs += MotorWatchdog.Limit(elapsedMs)) >= HeldUpMs)
            {
                _box.Freeze(Trigger.HeldUp);
            }

            if (_box.Waiting > 0 && (!mayMove || _heldUpMs >= HeldUpMs))
            {
                _sender.Step(elapsedMs);
            }
        }
    }
}
