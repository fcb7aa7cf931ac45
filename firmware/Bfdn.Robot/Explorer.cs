using Bfdn.Protocol;

namespace Bfdn.Robot
{
    /// <summary>
    /// The robot, as a state machine with no I/O. Its shell feeds it time and received bytes, publishes what
    /// <see cref="Transmit"/> gives, makes the move <see cref="Turn"/> whenever it <see cref="HasMove"/>, and then fills
    /// the <see cref="Surroundings"/> and calls <see cref="Arrive"/>. A shell that can do more says so in
    /// <see cref="Features"/>. Use it from one thread.
    /// </summary>
    public sealed class Explorer
    {
        private readonly PortNavigator _navigator;
        private readonly RetryTimer _retry = new();
        private readonly Authority _authority = new();
        private readonly Request _request = new();
        private readonly Reply _reply = new();
        private readonly RobotTraits _traits;
        private RobotFeatures _agreed;
        private RobotCommand _command;
        private bool _stalled;

        /// <summary>Cursor: the trip is given up, and the robot pops its stack until it is home.</summary>
        private bool _retreating;

        /// <summary>Cursor: it is outside the root. In a single lane a blocked move can leave the stack empty anywhere.</summary>
        private bool _isAway;

        /// <param name="maxDegree">Δ, the most ports of a node.</param>
        /// <param name="maxDepth">D, the most ports on the way from the root.</param>
        /// <param name="traits">Without <see cref="RobotTraits.Placed"/> the robot starts stranded.</param>
        /// <param name="bootId">Must differ from one start to the next: draw it at random.</param>
        /// <param name="here">Already filled for the node where the robot stands, if it is placed.</param>
        public Explorer(int maxDegree, int maxDepth, RobotTraits traits, int bootId, Surroundings here)
        {
            _navigator = new PortNavigator(new RobotMemory(maxDegree, maxDepth), here, (traits & RobotTraits.Grid) != 0);
            _traits = traits & ~RobotTraits.Placed;
            _request.BootId = bootId;
            _request.MaxDegree = maxDegree;
            _request.MaxDepth = maxDepth;
            _request.OnGrid = _navigator.OnGrid;
            Rejoin((traits & RobotTraits.Placed) != 0 ? ExplorerState.Joining : ExplorerState.Stranded);
        }

        public RobotMemory Memory => _navigator.Memory;

        public ExplorerState State { get; private set; }

        /// <summary>Why the planner is not answering the request in hand, if it has said.</summary>
        public HoldReason Hold { get; private set; }

        public int MissionId { get; private set; }

        public MissionRules Rules { get; private set; }

        /// <summary>The phase last announced for the mission that the robot has joined.</summary>
        public MissionPhase Phase { get; private set; }

        /// <summary>The body must stand still, even in the middle of a move.</summary>
        public bool Paused => Phase == MissionPhase.Paused;

        public bool HasMove => State == ExplorerState.Moving;

        /// <summary>The shell must read the walls again without leaving the cell, and then call <see cref="Arrive"/>.</summary>
        public bool HasLook => State == ExplorerState.Looking;

        /// <summary>What the shell can do. Set it before the first <see cref="Transmit"/>.</summary>
        public RobotFeatures Features
        {
            get => _request.Features;
            set => _request.Features = value;
        }

        /// <summary>The firmware's version, for the planner's status. Set it before the first <see cref="Transmit"/>.</summary>
        public string? FirmwareVersion
        {
            get => _request.Firmware;
            set => _request.Firmware = value;
        }

        /// <summary>The side to leave by, clockwise from the way in. On a grid: 0 back, 1 left, 2 ahead, 3 right.</summary>
        public int Turn => _navigator.Turn;

        /// <summary>The shell may <see cref="Arrive"/> while the body still rolls, once it is wholly inside the cell.</summary>
        public bool DrivesOn => (_agreed & RobotFeatures.DriveOn) != 0 && !UsesTags;

        /// <summary>How the move in hand may use the cell beyond its end.</summary>
        public RunOn RunOn { get; private set; }

        /// <summary>The sides along the move in hand that the body must not steer by.</summary>
        public KnownGaps Gaps { get; private set; }

        /// <summary>On a route, the move after the one in hand is granted too. The shell may then <see cref="Pass"/>.</summary>
        public bool HasNextMove => Memory.Depth < _authority.Granted && HasMove;

        /// <summary>That move's <see cref="Turn"/>.</summary>
        public int NextTurn => Ports.Offset(_navigator.BreadthFirst(), true);

        /// <summary>That move's <see cref="Gaps"/>.</summary>
        public KnownGaps NextGaps => _authority.GapsOf(Memory.Depth);

        /// <summary>That move's <see cref="RunOn"/>.</summary>
        public RunOn NextRunOn => _authority.RunOnOf(Memory.Depth);

        /// <summary>Set while the body cannot move, so that the planner hands its work to robots that can.</summary>
        public bool Stalled
        {
            get => _stalled;
            set
            {
                if (_stalled != value && State == ExplorerState.Asking)
                {
                    _retry.Hurry();
                }

                _stalled = value;
            }
        }

        private bool UsesTags => (Rules & MissionRules.Tags) != 0;

        /// <summary>The operator has put the robot at the root, facing north, and the surroundings are filled.</summary>
        public void Place()
        {
            _navigator.Reset();
            Rejoin(ExplorerState.Joining);
        }

        /// <summary>The body no longer knows where it is: it was stopped in a move, or lifted.</summary>
        public void Strand() => Rejoin(ExplorerState.Stranded);

        /// <summary>The same, with the reason in words for the planner's status.</summary>
        public void Strand(string reason)
        {
            Strand();
            _request.StopReason = reason;
        }

        /// <summary>
        /// The move met a wall, and the body stands and faces as it did before. Where no planner can be told, as among tags,
        /// that strands the robot.
        /// </summary>
        public void Block()
        {
            if (!HasMove || StrandIfDoubtIsUnheard())
            {
                return;
            }

            if ((_agreed & RobotFeatures.ReportsBlocked) == 0 || UsesTags || _retreating || !_navigator.OnGrid)
            {
                Strand("a wall was in its way");
                return;
            }

            _navigator.Undo();
            Ask(blocked: true);
        }

        /// <summary>The operator's last command, once; or <see cref="RobotCommand.None"/>.</summary>
        public RobotCommand TakeCommand()
        {
            RobotCommand command = _command;
            _command = RobotCommand.None;
            return command;
        }

        /// <summary>
        /// The body has wholly left the cell where the move in hand began, and goes on with the next without reading walls. A shell
        /// may always <see cref="Arrive"/> in its place, which ends the route.
        /// </summary>
        public void Pass()
        {
            if (HasNextMove)
            {
                Gaps = NextGaps;
                RunOn = NextRunOn;
                _navigator.Select(_navigator.BreadthFirst());
                _retry.Hurry();
            }
        }

        /// <summary>The move or the look is made, and the surroundings are filled. Among tags this chooses the next move at once.</summary>
        public void Arrive()
        {
            if ((!HasMove && !HasLook) || StrandIfDoubtIsUnheard())
            {
                return;
            }

            _isAway = HasLook ? _isAway : Memory.Depth > 0;
            _navigator.Here.ChangedCopy = -1;
            if (HasLook || Memory.Depth == 0 || !(_retreating || UsesTags))
            {
                // A robot that retreated from a planner that has forgotten it is challenged again here, and joins.
                _retreating = false;
                Ask(blocked: false);
                return;
            }

            int port = _retreating ? Ports.Parent : TagRoutine.Choose(_navigator, MissionId, Rules);
            if (port == TagRoutine.Contradiction)
            {
                Strand();
            }
            else if (port == TagRoutine.TooDeep || port == TagRoutine.TooWide)
            {
                _request.Overflow = port == TagRoutine.TooDeep ? Overflow.TooDeep : Overflow.TooWide;
                Retreat();
            }
            else
            {
                _navigator.Select(port);
            }
        }

        public void Tick(int elapsedMs) => _retry.Tick(elapsedMs);

        /// <summary>
        /// Writes the request that is due and returns its length, or 0 with none. The buffer needs
        /// <see cref="Request.MaxSize"/> bytes.
        /// </summary>
        public int Transmit(byte[] buffer)
        {
            if (_request.RunsOn && State == ExplorerState.Asking && !_navigator.Here.IsRunningOn)
            {
                // The planner keeps a cell for the robot until it hears this.
                _retry.Hurry();
            }

            if (!_retry.IsDue || (HasMove && (UsesTags || _retreating)))
            {
                return 0;
            }

            _retry.Sent();
            _request.Number = _retry.Number;
            _request.Kind = State switch
            {
                ExplorerState.Moving or ExplorerState.Looking => RequestKind.Ping,
                ExplorerState.Asking => RequestKind.Visit,
                _ => RequestKind.Join,
            };
            _request.Granted = _authority.Granted;
            _request.Made = HasMove ? Memory.Depth - 1 : Memory.Depth;
            _request.Traits = State == ExplorerState.Joining ? _traits | RobotTraits.Placed : _traits;
            if (State == ExplorerState.Asking)
            {
                DescribeVisit();
            }

            return _request.Write(buffer);
        }

        /// <summary>Takes a reply or a state message. Anything malformed, late or meant for another boot is ignored.</summary>
        public void Receive(byte[] payload, int length)
        {
            if (!_reply.Read(payload, length, Memory.PortBits))
            {
                MissionPhase phase = StateMessage.Read(payload, length, out int missionId);
                if (phase != MissionPhase.None)
                {
                    Phase = missionId == MissionId ? phase : MissionPhase.None;
                }
            }
            else if (_reply.BootId == _request.BootId && _reply.Kind == ReplyKind.Command)
            {
                _command = _reply.Command;
            }
            else if (_reply.BootId == _request.BootId && _reply.Number == _retry.Number)
            {
                Answered();
            }
        }

        private void Answered()
        {
            if (_reply.Kind == ReplyKind.Challenge)
            {
                Challenged();
            }
            else if (_reply.Kind == ReplyKind.Hold && !HasMove && !HasLook)
            {
                if (State == ExplorerState.Asking && (_reply.Reason == HoldReason.Queued || _reply.Reason == HoldReason.Invited))
                {
                    // The operator has lifted it out.
                    Strand();
                }

                Hold = _reply.Reason;
                _retry.Relax();
            }
            else if (_reply.Kind == ReplyKind.Welcome && State == ExplorerState.Joining)
            {
                Phase = MissionId == _reply.MissionId ? Phase : MissionPhase.None;
                MissionId = _reply.MissionId;
                Rules = _reply.Rules;
                _agreed = _reply.Features & Features;
                Hold = HoldReason.None;
                Ask(blocked: false);
            }
            else if (_reply.Kind == ReplyKind.Look && State == ExplorerState.Asking && (_agreed & RobotFeatures.Look) != 0)
            {
                Hold = HoldReason.None;
                State = ExplorerState.Looking;
                _authority.Clear();
                _retry.Relax();
            }
            else if (_reply.Kind == ReplyKind.Go && State == ExplorerState.Asking && _navigator.Obey(_reply))
            {
                if (UsesTags)
                {
                    TagRoutine.ClaimRoot(_navigator.Here, MissionId);
                }

                _request.Overflow = Overflow.None;
                _authority.Take(_reply);
                RunOn = _reply.Granted == 0 ? _reply.RunOn : _authority.RunOnOf(0);
                Gaps = _reply.Granted == 0 ? _reply.Gaps : _authority.GapsOf(0);
                Hold = HoldReason.None;
                State = ExplorerState.Moving;
                _retry.Relax();
            }
            else if (_reply.Kind == ReplyKind.Go && HasMove && _authority.Granted > 0 && _reply.Granted > _authority.Granted
                && _reply.Stack != null && Memory.Fits(_reply))
            {
                Memory.LoadAhead(_reply, _reply.Stack);
                _authority.Take(_reply);
            }
        }

        private void Challenged()
        {
            _request.Ticket = _reply.Ticket;
            if (_reply.CarriedBack)
            {
                Place();
            }
            else if (State == ExplorerState.Stranded || State == ExplorerState.Joining)
            {
                _retry.Next();
            }
            else if (State == ExplorerState.Asking)
            {
                // The planner has no record of this robot, so its mission is gone.
                Phase = MissionPhase.None;
                if ((Rules & MissionRules.SingleLane) != 0 && (_isAway || Hold != HoldReason.Complete))
                {
                    // Even from the root: others may still stand in the maze, and the new planner does not know where.
                    Strand();
                }
                else if (Memory.Depth == 0)
                {
                    Rejoin(ExplorerState.Joining);
                }
                else
                {
                    Retreat();
                }
            }
        }

        /// <summary>A planner that cannot be told of a doubtful count would take it as certain.</summary>
        private bool StrandIfDoubtIsUnheard()
        {
            bool unheard = _navigator.Here.DoubtsCount && ((_agreed & RobotFeatures.DoubtsCount) == 0 || UsesTags || _retreating);
            if (unheard)
            {
                Strand("it lost count of the cells in a long corridor");
            }

            return unheard;
        }

        private void Ask(bool blocked)
        {
            _request.Blocked = blocked;
            State = ExplorerState.Asking;
            _retry.Next();
        }

        private void Retreat()
        {
            _retreating = true;
            _authority.Clear();
            RunOn = RunOn.None;
            Gaps = KnownGaps.None;
            Hold = HoldReason.None;
            State = ExplorerState.Moving;
            Memory.DropReport();
            _navigator.Select(Ports.Parent);
        }

        private void Rejoin(ExplorerState state)
        {
            State = state;
            _request.StopReason = null;
            Hold = HoldReason.None;
            _retreating = false;
            _isAway = false;
            _authority.Clear();
            _request.Overflow = Overflow.None;
            _navigator.Here.ChangedCopy = -1;

            // Walls that were read for an earlier mission may have been moved, so they must not settle anything alone.
            _navigator.Here.WasReadTwice = false;
            Memory.Clear();
            _retry.Next();
        }

        private void DescribeVisit()
        {
            Surroundings here = _navigator.Here;
            _request.Stalled = _stalled;
            _request.Walls = _navigator.WallsByPort;
            _request.ReadTwice = DrivesOn && here.WasReadTwice;
            _request.RunsOn = DrivesOn && here.IsRunningOn;
            _request.DoubtsCount = (_agreed & RobotFeatures.DoubtsCount) != 0 && here.DoubtsCount;
            _request.Degree = here.Degree;
            _request.Entry = here.Entry;
            _request.JunctionId = here.JunctionId;
            _request.Distance = (Rules & MissionRules.KnownDistance) != 0 ? here.Distance : -1;
            _request.Report = Memory.Depth == 0 && Memory.HasReport ? Memory.Register : null;
            _request.ReportPorts = Memory.MaxDegree;
        }
    }
}
