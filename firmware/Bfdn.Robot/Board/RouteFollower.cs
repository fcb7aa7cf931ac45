using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>Hands the explorer's moves to a body that drives on. The body is kept one move ahead, so that it knows of a bend.</summary>
    internal sealed class RouteFollower
    {
        private readonly Explorer _explorer;
        private readonly IBoardBody _body;
        private readonly HealthMonitor? _health;

        /// <summary>The body has been handed the move after the one that the explorer has in hand.</summary>
        private bool _isNextHanded;

        public RouteFollower(Explorer explorer, IBoardBody body, HealthMonitor? health)
        {
            _explorer = explorer;
            _body = body;
            _health = health;
        }

        /// <summary>Begins the move in hand. Returns false if the body must come to rest first.</summary>
        public bool TryStart()
        {
            if (StopsBefore(_explorer.Turn) && !_body.IsStanding && _body.Fault == Fault.None)
            {
                _body.EndRunOn();
                return false;
            }

            _isNextHanded = false;
            _body.DriveOn(_explorer.Turn, _explorer.Gaps, _explorer.RunOn);
            return true;
        }

        public void Step()
        {
            if (_isNextHanded ? !_body.TakePassedCell() : !_explorer.HasNextMove)
            {
                return;
            }

            if (_isNextHanded)
            {
                _explorer.Pass();
            }

            _isNextHanded = _explorer.HasNextMove && _body.CanTakeNextMove && !StopsBefore(_explorer.NextTurn);
            if (_isNextHanded)
            {
                _body.DriveOn(_explorer.NextTurn, _explorer.NextGaps, _explorer.NextRunOn);
            }
        }

        /// <summary>Garbage is collected only at a standstill, and a stop costs least before a turn.</summary>
        private bool StopsBefore(int turn) => turn != Turns.Ahead && _health != null && _health.IsCollectionDue;
    }
}
