using Bfdn.Protocol;

namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Carries out the moves: it chooses where to aim in each phase, and when a phase or a move is over. With the next move in
    /// hand it keeps its speed or takes an arc. It always aims to stop within the moves that it has, and if no more come it comes
    /// to rest at the centre of the last cell.
    /// </summary>
    internal sealed class Pilot
    {
        // With a run-on, the robot aims to stop this share of a cell past the centre, so it is still at speed when its grant comes.
        private const float RunOnCells = 0.55f;

        private const float ArrivedMm = 2;
        private const float OvershootMm = 10;

        private readonly PoseEstimator _pose;
        private readonly Steering _steering;
        private readonly Perception _senses;
        private readonly PhaseMachine _phases;
        private readonly MoveQueue _moves;
        private readonly WallSurvey _survey;
        private readonly float _cellMm;
        private readonly float _clearanceMm;

        // The robot has begun an arc before it was wholly inside the cell in which it turns.
        private bool _owesPass;

        public Pilot(
            Calibration sizes, PoseEstimator pose, Steering steering, Perception senses, PhaseMachine phases, MoveQueue moves,
            WallSurvey survey)
        {
            _pose = pose;
            _steering = steering;
            _senses = senses;
            _phases = phases;
            _moves = moves;
            _survey = survey;
            _cellMm = sizes.CellMm;
            _clearanceMm = sizes.ClearanceMm;
        }

        public void BeginNextMove()
        {
            _owesPass = _phases.Phase != MotionPhase.Rest && !_moves.IsDone;
            _senses.SetGaps(_moves.Advance());
            bool arcs = _moves.DrivesOn && SeesGap(_moves.Turn);
            _phases.Turn(_moves.Turn, MotionPhase.Drive, arcs ? MotionPhase.Arc : MotionPhase.Spin);
        }

        /// <summary>Sets the wheels for the present phase, or moves on to the next. Returns whether it set them.</summary>
        public bool Steer()
        {
            switch (_phases.Phase)
            {
                case MotionPhase.Drive when _moves.DrivesOn:
                    return DriveThrough();
                case MotionPhase.Arc:
                    return FollowArc();
                case MotionPhase.Spin when _steering.Spin(_phases.Direction, leaves: _phases.AfterTurn == MotionPhase.Drive):
                    return true;
                case MotionPhase.Spin:
                    _phases.EndTurn();
                    return _moves.DrivesOn && _phases.Phase == MotionPhase.Drive && DriveThrough();
                case MotionPhase.Drive when _pose.Along < -ArrivedMm:
                    return _steering.Forward(-_pose.Along, mayTurn: true, _senses.Front.IsBlocked, readsWalls: true);
                case MotionPhase.Reverse when _pose.Along > ArrivedMm:
                    _steering.Backward(_pose.Along);
                    return true;
                case MotionPhase.Reverse when _survey.WasBlocked:
                    _phases.Turn(Turns.Undo(_moves.Turn), MotionPhase.Look);
                    return false;
                case MotionPhase.Drive:
                case MotionPhase.Reverse:
                    EndDrive();
                    return false;
                default:
                    _survey.Step();
                    return false;
            }
        }

        private bool SeesGap(int turn) => turn == Turns.Left ? _senses.Left.SeesGap : turn == Turns.Right && _senses.Right.SeesGap;

        private bool FollowArc()
        {
            bool goesOn = _steering.Arc(_phases.Direction);
            if (_owesPass && (!goesOn || _pose.Offset * _phases.Direction < _clearanceMm))
            {
                _owesPass = false;
                Pass();
            }

            if (!goesOn)
            {
                _phases.EndTurn();
            }

            return goesOn || DriveThrough();
        }

        /// <summary>Drives towards the furthest point at which the robot may stop, and ends the move on the way.</summary>
        private bool DriveThrough()
        {
            MoveQueue moves = _moves;
            MovingWallDetector walls = _senses.MovingWalls;
            int next = moves.Next;
            if (moves.RunOn == RunOn.InCorridor && walls.SeesSideGap)
            {
                moves.RunOn = RunOn.None;
            }

            bool goesStraight = (next == Turns.Ahead || moves.RunOn != RunOn.None) && walls.SeesWayAhead;
            if (!moves.IsDone && _pose.Along > -_clearanceMm)
            {
                EndMove(goesStraight);
            }

            if (next != MoveQueue.Nothing && CanBeginNextMove(goesStraight))
            {
                BeginNextMove();
                return Steer();
            }

            float remainingMm = (!goesStraight ? 0 : next == Turns.Ahead ? _cellMm : RunOnCells * _cellMm) - _pose.Along;
            if (remainingMm > ArrivedMm + _steering.RollOnMm)
            {
                bool mayTurn = moves.RunOn != RunOn.Straight && next != Turns.Ahead;
                return _steering.Forward(remainingMm, mayTurn, _senses.Front.IsBlocked, readsWalls: next == MoveQueue.Nothing);
            }

            moves.RunOn = RunOn.None;
            if (_steering.IsFast)
            {
                return false;
            }

            EndDrive();
            return _phases.IsTurning && Steer();
        }

        /// <summary>Whether it need not reach the centre first.</summary>
        private bool CanBeginNextMove(bool goesStraight) => _moves.Next switch
        {
            Turns.Ahead => _moves.IsDone && goesStraight,
            Turns.Back => _moves.IsDone && _steering.CanBeginReversal,
            _ => SeesGap(_moves.Next) && _steering.CanBeginArc,
        };

        /// <summary>The robot is wholly inside the cell.</summary>
        private void EndMove(bool runsOn)
        {
            if (_moves.Next != MoveQueue.Nothing)
            {
                _moves.IsDone = true;
                Pass();
            }
            else if (_senses.MovingWalls.IsDecided)
            {
                _survey.TakeReadOnTheMove(_senses.MovingWalls.Walls);
                _moves.IsDone = true;
                _moves.IsRunningOn = runsOn;
            }
        }

        private void Pass()
        {
            _survey.Pass();
            _moves.PassedCells++;
        }

        /// <summary>The robot is slow, and at the centre or past it.</summary>
        private void EndDrive()
        {
            if (_pose.Along > OvershootMm)
            {
                _phases.Enter(MotionPhase.Reverse);
                return;
            }

            if (!_moves.IsDone && _moves.Next != MoveQueue.Nothing)
            {
                EndMove(runsOn: false);
            }

            int next = _moves.IsDone ? _moves.Next : MoveQueue.LookAgain;
            if (next == MoveQueue.LookAgain)
            {
                _moves.Clear();
                _phases.SquareUp();
            }
            else if (next == MoveQueue.Nothing)
            {
                _moves.Clear();
                _phases.Enter(MotionPhase.Rest);
            }
            else
            {
                BeginNextMove();
            }
        }
    }
}
