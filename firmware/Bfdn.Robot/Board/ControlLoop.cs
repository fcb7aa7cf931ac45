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
    public sealed class ControlLoop
    {
        /// <summary>The loop need never be stepped more often than this.</summary>
        public const int PeriodMs = 20;

        /// <summary>A test holds it to the project's version.</summary>
        internal const string FirmwareVersion = "0.2.0";

        private const RobotFeatures Driving = RobotFeatures.DriveOn | RobotFeatures.Routes;
        private const int BlinkMs = 10000;

        // Longer than any look at the walls takes.
        private const int HeldUpMs = 3000;

        // Time for a challenged robot to join, since a planner takes no health report from a stranger.
        private const int JoinMs = 500;

        private readonly IBoardBody _body;
        private readonly Radio _radio;
        private readonly IPanel _panel;
        private readonly HealthMonitor? _health;
        private readonly HealthReporter? _reporter;
        private readonly Maintenance _maintenance;
        private readonly BlackBox? _box;
        private readonly BoxSender? _sender;
        private readonly Button _button = new();
        private readonly Reply _reply = new();
        private readonly byte[] _buffer = new byte[Request.MaxSize(Ports.GridDegree)];
        private Activity _activity;

        /// <summary>The body has been handed the move after the one that the explorer has in hand.</summary>
        private bool _isNextHanded;
        private HoldReason _logged;
        private int _blinkMs;
        private int _heldUpMs;
        private int _clockMs;

        /// <param name="bootId">Must differ from one start to the next.</param>
        /// <param name="health">Null on a PC, which has no battery and whose collector needs no help.</param>
        internal ControlLoop(IBoardBody body, Radio radio, IPanel panel, int maxDepth, int bootId, HealthMonitor? health = null)
        {
            _body = body;
            _radio = radio;
            _panel = panel;
            _health = health;
            _reporter = health == null ? null : new HealthReporter(health, body, radio, bootId);
            _maintenance = new Maintenance(body, panel, health?.Settings, _reporter);
            _box = body.Box;
            _sender = _box == null ? null : new BoxSender(_box, radio, bootId);
            if (health != null)
            {
                health.Box = _box;
            }

            // Not placed: after a reboot the robot could be anywhere.
            Explorer = new Explorer(Ports.GridDegree, maxDepth, body.Traits, bootId, body.Here)
            {
                FirmwareVersion = FirmwareVersion,
                Features = RobotFeatures.Blink | (health == null ? 0 : RobotFeatures.Maintenance)
                    | (IsPhysical ? RobotFeatures.Look | RobotFeatures.ReportsBlocked | RobotFeatures.Fallible : 0)
                    | (IsPhysical ? RobotFeatures.KnownGaps | RobotFeatures.DoubtsCount : 0)
                    | (body.CanDriveOn ? Driving : 0) | (_box == null ? 0 : RobotFeatures.BlackBox),
            };
        }

        private enum Activity
        {
            None,
            Scan,
            Move,
            Look,
            Test,
        }

        /// <summary>The robot's state in its mission.</summary>
        public Explorer Explorer { get; }

        internal BlackBox? Box => _box;

        internal Fault Fault => _body.Fault;

        internal Doing Doing =>
            (_body.IsBusy ? Doing.Busy : 0) | (_activity == Activity.Scan ? Doing.Scanning : 0)
            | (_activity == Activity.Test ? Doing.Testing : 0) | (_button.Pending == ButtonCommand.Start ? Doing.AboutToStart : 0);

        private bool IsStranded => _activity == Activity.None && Explorer.State == ExplorerState.Stranded;

        private bool IsPhysical => (_body.Traits & RobotTraits.Physical) != 0;

        private bool LacksTag => (Explorer.Rules & MissionRules.Tags) != 0 && _body.Here.Tag == null;

        /// <summary>The whole firmware of a wheeled robot, on the parts of any board. It starts stranded, as after a reset.</summary>
        /// <param name="chassis">The wheels and the distance sensors.</param>
        /// <param name="platform">Its files must hold the settings, as bfdn.ini.</param>
        /// <param name="link">The way to the planner.</param>
        /// <param name="panel">The button, the light and the console.</param>
        /// <param name="bootId">Must differ from one start to the next: draw it at random.</param>
        /// <param name="tagReader">Null where none is fitted.</param>
        /// <exception cref="ArgumentException">The settings are missing or wrong.</exception>
        public static ControlLoop Start(IChassis chassis, IPlatform platform, ILink link, IPanel panel, int bootId, ITagReader? tagReader)
        {
            var settings = new SettingsStore(platform);
            return new ControlLoop(
                new WheeledBody(chassis, settings, tagReader), new Radio(link, panel, bootId), panel, settings.Current.MaxDepth, bootId,
                new HealthMonitor(platform, settings));
        }

        /// <summary>Call it about every <see cref="PeriodMs"/>.</summary>
        public void Step(int elapsedMs)
        {
            // After an exception the body is halted.
            bool standing = true;
            try
            {
                Explorer.Tick(elapsedMs);
                for (byte[]? payload = _radio.Take(); payload != null; payload = _radio.Take())
                {
                    Receive(payload);
                }

                Act(elapsedMs);
                standing = _body.IsStanding;
                _health?.Step(elapsedMs, standing);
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
                // What a busy robot sends is a ping, which has no answer.
                _radio.Send(_buffer, Explorer.Transmit(_buffer), !Explorer.HasMove && !Explorer.HasLook);
            }

            _reporter?.Step(elapsedMs, IsStranded);
            if (standing)
            {
                TendBox(elapsedMs);
            }
            else
            {
                _heldUpMs = 0;
            }

            Show(elapsedMs);

            // A robot paused between cells must reconnect too, or it would never hear the pause end.
            bool paused = Explorer.Paused && _activity != Activity.Test;
            _radio.Step(elapsedMs, (_activity == Activity.None && !_body.IsUnderWay) || paused || !IsPhysical);
        }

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
                StartTest(command == ButtonCommand.Calibrate);
            }
            else if (pressed && !IsStranded)
            {
                Strand(Fault.StopButton);
            }

            _body.Advance(elapsedMs, Explorer.Paused);
            Proceed();
        }

        /// <summary>
        /// The robot stands still. If that is for something in its way, its box is taken now: by the time that it gives up, the
        /// ring has only the waiting.
        /// </summary>
        private void TendBox(int elapsedMs)
        {
            bool mayMove = _activity != Activity.None && !Explorer.Paused;
            if (!mayMove)
            {
                _heldUpMs = 0;
            }
            else if (_activity == Activity.Move && _heldUpMs < HeldUpMs && (_heldUpMs += MotorWatchdog.Limit(elapsedMs)) >= HeldUpMs)
            {
                _box?.Freeze(Trigger.HeldUp);
            }

            if (_box != null && _box.Waiting > 0 && (!mayMove || _heldUpMs >= HeldUpMs))
            {
                _sender!.Step(elapsedMs);
            }
        }

        private void Receive(byte[] payload)
        {
            if (_box != null && _box.Waiting > 0)
            {
                _sender!.Receive(payload);
            }

            bool placed = _body.Receive(payload);
            bool challenged = _reply.Read(payload, payload.Length, Explorer.Memory.PortBits) && _reply.Kind == ReplyKind.Challenge;
            Explorer.Receive(payload, payload.Length);
            if (placed || (challenged && _reply.CarriedBack && Explorer.State == ExplorerState.Joining))
            {
                Scan();
            }
            else if (challenged)
            {
                _reporter?.SendAllIn(JoinMs);
            }

            Obey(Explorer.TakeCommand());
        }

        private void Obey(RobotCommand command)
        {
            switch (command)
            {
                case RobotCommand.Blink:
                    _blinkMs = BlinkMs;
                    break;
                case RobotCommand.BlackBox:
                    _box?.Freeze(Trigger.Request);
                    break;
                case RobotCommand.SelfTest:
                case RobotCommand.Calibrate:
                    StartTest(command == RobotCommand.Calibrate);
                    break;
                case RobotCommand.Configure:
                    _maintenance.Configure(_reply.Argument ?? "", _activity == Activity.None && _body.IsStanding);
                    break;
            }
        }

        private void Proceed()
        {
            if (_activity != Activity.None)
            {
                if (_isNextHanded ? _body.TakePassedCell() : Explorer.HasNextMove)
                {
                    FollowRoute();
                }

                if (_body.IsBusy)
                {
                    return;
                }

                Conclude();
                _activity = Activity.None;
            }

            if (Explorer.State == ExplorerState.Asking && _body.Fault != Fault.None)
            {
                // It had made its visit, and was still rolling.
                Strand(_body.Fault);
            }

            if (Explorer.Hold != HoldReason.None || Explorer.State == ExplorerState.Stranded)
            {
                _body.EndRunOn();
            }

            if (Explorer.Paused)
            {
                return;
            }

            if (Explorer.HasLook)
            {
                _activity = Activity.Look;
                _body.Look();
            }
            else if (Explorer.HasMove && LacksTag)
            {
                Strand(Fault.Tag);
            }
            else if (Explorer.HasMove && Explorer.DrivesOn)
            {
                DriveOn();
            }
            else if (Explorer.HasMove)
            {
                _activity = Activity.Move;
                _body.Move(Explorer.Turn, Explorer.Gaps);
            }
        }

        /// <summary>Keeps the body one move ahead, so that it knows of a bend before it comes to it.</summary>
        private void FollowRoute()
        {
            if (_isNextHanded)
            {
                Explorer.Pass();
            }

            // A collection that is due gets its standstill before the next turn.
            _isNextHanded = Explorer.HasNextMove && _body.CanTakeNextMove
                && (Explorer.NextTurn == Turns.Ahead || _health == null || !_health.IsCollectionDue);
            if (_isNextHanded)
            {
                _body.DriveOn(Explorer.NextTurn, Explorer.NextGaps, Explorer.NextRunOn);
            }
        }

        private void DriveOn()
        {
            // Garbage is collected only at a standstill, and a stop costs least before a turn.
            bool wantsToCollect = _health != null && _health.IsCollectionDue;
            if (wantsToCollect && Explorer.Turn != Turns.Ahead && !_body.IsStanding && _body.Fault == Fault.None)
            {
                _body.EndRunOn();
                return;
            }

            _activity = Activity.Move;
            _isNextHanded = false;
            _body.DriveOn(Explorer.Turn, Explorer.Gaps, Explorer.RunOn);
        }

        /// <summary>Passes on how the body's activity has ended.</summary>
        private void Conclude()
        {
            if (_activity == Activity.Test)
            {
                _maintenance.ConcludeTest();
            }
            else if (_body.Fault != Fault.None || (_activity == Activity.Move && LacksTag))
            {
                Strand(_body.Fault == Fault.None ? Fault.Tag : _body.Fault);
            }
            else if (_activity == Activity.Scan)
            {
                Explorer.Place();
            }
            else if (_body.WasBlocked)
            {
                _panel.Log("a wall was in the way");
                _box?.Freeze(Trigger.Blocked);
                Explorer.Block();
            }
            else
            {
                Explorer.Arrive();
            }
        }

        private void Scan()
        {
            if (_activity == Activity.Test)
            {
                _maintenance.AbortTest("the robot was started at the root");
            }

            Explorer.Strand();
            _activity = Activity.Scan;

            // Changed settings take effect with the scan, and the robot then joins with what they allow.
            bool couldDriveOn = _body.CanDriveOn;
            _body.Scan(amongRobots: (Explorer.Features & RobotFeatures.KnownGaps) != 0);
            if (_body.CanDriveOn != couldDriveOn)
            {
                Explorer.Features = couldDriveOn ? Explorer.Features & ~Driving : Explorer.Features | Driving;
            }

            _panel.Log("placed at the root");
        }

        private void StartTest(bool calibrate)
        {
            _maintenance.StartTest(calibrate, IsStranded);
            _activity = _maintenance.IsTesting ? Activity.Test : _activity;
        }

        private void Strand(Fault fault)
        {
            _body.Halt(fault);
            _reporter?.NoteFault(fault);
            string reason = Faults.Describe(fault);
            if (_activity == Activity.Test)
            {
                // It is stranded already. To say so anew would make a planner think that it has been out in a maze.
                _maintenance.AbortTest(reason);
            }
            else
            {
                _box?.Freeze(Trigger.Fault, fault);
                Explorer.Strand(reason);
                _panel.Log("stranded: " + reason);
            }

            _activity = Activity.None;
        }

        private void Show(int elapsedMs)
        {
            if (Explorer.Hold != _logged && Explorer.Hold > HoldReason.Wait)
            {
                _panel.Log("held by the planner, reason " + (int)Explorer.Hold);
                if (Explorer.Hold == HoldReason.Stranded && Explorer.State == ExplorerState.Asking)
                {
                    _box?.Freeze(Trigger.Stopped);
                }
            }

            _logged = Explorer.Hold;
            _blinkMs = _blinkMs > elapsedMs ? _blinkMs - elapsedMs : 0;
            _clockMs = (_clockMs + elapsedMs) % StatusLight.PeriodMs;
            _panel.SetLight(StatusLight.IsLit(ChoosePattern(), _clockMs));
        }

        private int ChoosePattern()
        {
            ButtonCommand pending = _button.Pending;
            if (_blinkMs > 0 && pending == ButtonCommand.None)
            {
                return StatusLight.Blink;
            }

            if (pending == ButtonCommand.Start || _activity == Activity.Scan)
            {
                return StatusLight.Working;
            }

            if (pending != ButtonCommand.None || _activity == Activity.Test)
            {
                bool calibration = pending == ButtonCommand.None ? _maintenance.IsCalibrating : pending == ButtonCommand.Calibrate;
                return calibration ? StatusLight.Calibration : StatusLight.SelfTest;
            }

            // A robot that was lifted out still has the fault that stopped it, until it is started again.
            if (Explorer.Hold == HoldReason.Invited && _radio.IsUp)
            {
                return StatusLight.Invited;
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
                return Explorer.Hold == HoldReason.Queued ? StatusLight.Queued : StatusLight.Stranded;
            }

            return Explorer.HasMove && !Explorer.Paused ? StatusLight.Working : StatusLight.Waiting;
        }
    }
}
