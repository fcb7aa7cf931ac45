using System;
using Bfdn.Protocol;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// All that a board does: it joins the <see cref="Robot.Explorer"/> to a body, a radio and the panel.
    /// Whatever goes wrong ends the same way: the motors stop, and the robot tells the planner that it is stranded.
    /// </summary>
    internal sealed class ControlLoop
    {
        public const int PeriodMs = 20;

        private readonly IBoardBody _body;
        private readonly Radio _radio;
        private readonly IPanel _panel;
        private readonly HealthMonitor? _health;
        private readonly Button _button = new();
        private readonly Reply _reply = new();
        private readonly byte[] _buffer = new byte[Request.MaxSize(Ports.GridDegree)];
        private Activity _activity;
        private HoldReason _logged;
        private bool _calibrating;
        private int _clockMs;

        /// <param name="bootId">Must differ from one start to the next.</param>
        /// <param name="health">Null on a PC, which has no battery and whose collector needs no help.</param>
        public ControlLoop(IBoardBody body, Radio radio, IPanel panel, int maxDepth, int bootId, HealthMonitor? health = null)
        {
            _health = health;
            _body = body;
            _radio = radio;
            _panel = panel;

            // Not placed: after a reboot the robot could be anywhere.
            Explorer = new Explorer(Ports.GridDegree, maxDepth, body.Traits, bootId, body.Here);
        }

        private enum Activity
        {
            None,
            Scan,
            Move,
            Diagnose,
        }

        public Explorer Explorer { get; }

        private bool IsStranded => Explorer.State == ExplorerState.Stranded && _activity == Activity.None;

        private bool LacksTag => (Explorer.Rules & MissionRules.Tags) != 0 && _body.Here.Tag == null;

        /// <summary>Call it about every <see cref="PeriodMs"/>.</summary>
        public void Step(int elapsedMs)
        {
            try
            {
                Explorer.Tick(elapsedMs);
                for (byte[]? payload = _radio.Take(); payload != null; payload = _radio.Take())
                {
                    Receive(payload);
                }

                Act(elapsedMs);
                _health?.Step(elapsedMs, _body.IsStanding);
            }
            catch (Exception problem)
            {
                // A part that throws at every step must neither flood the console nor keep the planner from being told.
                bool known = IsStranded && _body.Fault == Fault.Exception;
                _body.Halt(Fault.Exception);
                if (!known)
                {
                    Strand(Fault.Exception);
                    _panel.Log(problem.Message);
                }
            }

            // Outside the guard, so that a broken body leaves the radio working. The motor watchdog covers what throws here.
            if (_activity != Activity.Scan)
            {
                // What a moving robot sends is a ping, which has no answer.
                _radio.Send(_buffer, Explorer.Transmit(_buffer), !Explorer.HasMove);
            }

            Show(elapsedMs);

            // A robot paused between cells must reconnect too, or it would never hear the pause end.
            bool paused = Explorer.Paused && _activity != Activity.Diagnose;
            _radio.Step(elapsedMs, _activity == Activity.None || paused || (_body.Traits & RobotTraits.Physical) == 0);
        }

        private static string Describe(Fault fault) => fault switch
        {
            Fault.StopButton => "the button was pressed",
            Fault.Stall => "a wheel is stuck, or its motor or encoder is wired backwards",
            Fault.Obstacle => "something stayed in the way",
            Fault.SilentSensor => "a distance sensor went silent",
            Fault.UnclearWall => "a wall could not be told from a gap",
            Fault.Tag => "the tag could not be read or written",
            Fault.Exception => "an exception",
            Fault.SlowSteps => "the control steps are too slow to drive",
            Fault.SpinTimeout => "a turn on the spot took too long",
            Fault.SelfTest => "it failed its self-test",
            _ => "its place is unknown",
        };

        private void Act(int elapsedMs)
        {
            bool pressed = _panel.ReadButton();
            ButtonCommand command = _button.Step(elapsedMs, pressed, IsStranded);
            if (command == ButtonCommand.Start)
            {
                Scan();
            }
            else if (command != ButtonCommand.None)
            {
                Diagnose(command == ButtonCommand.Calibrate);
            }
            else if (pressed && !IsStranded)
            {
                Strand(Fault.StopButton);
            }

            _body.Advance(elapsedMs, Explorer.Paused);
            Proceed();
        }

        private void Receive(byte[] payload)
        {
            bool placed = _body.Receive(payload);
            bool carried = _reply.Read(payload, payload.Length, Explorer.Memory.PortBits)
                && _reply.Kind == ReplyKind.Challenge && _reply.CarriedBack;
            Explorer.Receive(payload, payload.Length);
            if (placed || (carried && Explorer.State == ExplorerState.Joining))
            {
                Scan();
            }
        }

        private void Proceed()
        {
            if (_activity != Activity.None && !_body.IsBusy)
            {
                if (_activity == Activity.Diagnose)
                {
                    _panel.Log((_calibrating ? "calibration: " : "self-test: ") + _body.Diagnosis);
                }
                else if (_body.WasBlocked && _body.Fault == Fault.None)
                {
                    Strand(Fault.Obstacle);
                }
                else if (_body.Fault != Fault.None || (_activity == Activity.Move && LacksTag))
                {
                    Strand(_body.Fault == Fault.None ? Fault.Tag : _body.Fault);
                }
                else if (_activity == Activity.Scan)
                {
                    Explorer.Place();
                }
                else
                {
                    Explorer.Arrive();
                }

                _activity = Activity.None;
            }

            if (_activity == Activity.None && Explorer.HasMove && !Explorer.Paused)
            {
                if (LacksTag)
                {
                    Strand(Fault.Tag);
                    return;
                }

                _activity = Activity.Move;
                _body.Move(Explorer.Turn);
            }
        }

        private void Scan()
        {
            Explorer.Strand();
            _activity = Activity.Scan;
            _body.Scan();
            _panel.Log("placed at the root");
        }

        private void Diagnose(bool calibrate)
        {
            _activity = Activity.Diagnose;
            _calibrating = calibrate;
            _body.Diagnose(calibrate);
        }

        private void Strand(Fault fault)
        {
            _body.Halt(fault);
            _activity = Activity.None;
            Explorer.Strand();
            _panel.Log("stranded: " + Describe(fault));
        }

        private void Show(int elapsedMs)
        {
            if (Explorer.Hold != _logged && Explorer.Hold > HoldReason.Wait)
            {
                _panel.Log("held by the planner, reason " + (int)Explorer.Hold);
            }

            _logged = Explorer.Hold;
            _clockMs = (_clockMs + elapsedMs) % StatusLight.PeriodMs;
            _panel.SetLight(StatusLight.IsLit(ChoosePattern(), _clockMs));
        }

        private int ChoosePattern()
        {
            ButtonCommand pending = _button.Pending;
            if (pending == ButtonCommand.Start || _activity == Activity.Scan)
            {
                return StatusLight.Working;
            }

            if (pending != ButtonCommand.None || _activity == Activity.Diagnose)
            {
                bool calibration = pending == ButtonCommand.None ? _calibrating : pending == ButtonCommand.Calibrate;
                return calibration ? StatusLight.Calibration : StatusLight.SelfTest;
            }

            if (_body.Fault != Fault.None)
            {
                return StatusLight.Of(_body.Fault);
            }

            if (!_radio.IsUp)
            {
                return StatusLight.Offline;
            }

            if (IsStranded)
            {
                return StatusLight.Stranded;
            }

            return Explorer.HasMove && !Explorer.Paused ? StatusLight.Working : StatusLight.Waiting;
        }
    }
}
