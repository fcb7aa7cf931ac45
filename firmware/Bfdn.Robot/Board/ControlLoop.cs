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
        internal const string FirmwareVersion = "0.3.0";

        private const RobotFeatures Driving = RobotFeatures.DriveOn | RobotFeatures.Routes;

        // Time for a challenged robot to join, since a planner takes no health report from a stranger.
        private const int JoinMs = 500;

        private readonly IBoardBody _body;
        private readonly Radio _radio;
        private readonly IPanel _panel;
        private readonly HealthMonitor? _health;
        private readonly HealthReporter? _reporter;
        private readonly Maintenance _maintenance;
        private readonly BlackBox? _box;
        private readonly BoxKeeper? _boxKeeper;
        private readonly RouteFollower _follower;
        private readonly Indicator _indicator;
        private readonly Button _button = new();
        private readonly Reply _reply = new();
        private readonly byte[] _buffer = new byte[Request.MaxSize(Ports.GridDegree)];
        private Activity _activity;
        private HoldReason _logged;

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
            _boxKeeper = _box == null ? null : new BoxKeeper(_box, radio, bootId);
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
            _follower = new RouteFollower(Explorer, body, health);
            _indicator = new Indicator(panel, Explorer, body, radio, _maintenance);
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
                _boxKeeper?.Stand(elapsedMs, _activity, Explorer.Paused);
            }
            else
            {
                _boxKeeper?.NoteRolling();
            }

            if (Explorer.Hold != _logged)
            {
                NoteHold();
            }

            _indicator.Step(elapsedMs, _activity, _button.Pending);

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

        private void Receive(byte[] payload)
        {
            _boxKeeper?.Receive(payload);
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
                    _indicator.Blink();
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
                _follower.Step();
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
                _activity = _follower.TryStart() ? Activity.Move : Activity.None;
            }
            else if (Explorer.HasMove)
            {
                _activity = Activity.Move;
                _body.Move(Explorer.Turn, Explorer.Gaps);
            }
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

        private void NoteHold()
        {
            _logged = Explorer.Hold;
            if (_logged > HoldReason.Wait)
            {
                _panel.Log("held by the planner, reason " + (int)_logged);
            }

            if (_logged == HoldReason.Stranded && Explorer.State == ExplorerState.Asking)
            {
                _box?.Freeze(Trigger.Stopped);
            }
        }
    }
}
