namespace Bfdn.Robot.Diagnostics
{
    /// <summary>Finds where the front sensor of a robot that spins in a dead end looks down the corridor, on two turns in a row.</summary>
    internal sealed class OpeningFinder
    {
        // The lead by which samples must outvote the last edge to make a new one.
        private const int Margin = 4;

        private readonly float _openMm;
        private readonly float[] _edges = new float[4];
        private int _found;
        private int _lead;
        private float _lastPosition;

        // The part of the spin that the leading samples cover.
        private float _covered;

        /// <param name="openMm">A reading beyond this is the corridor.</param>
        public OpeningFinder(float openMm) => _openMm = openMm;

        public bool IsDone => _found == _edges.Length;

        /// <summary>The middle of the opening, the first time round, in the unit of the positions.</summary>
        public float Centre => (_edges[0] + _edges[1]) / 2;

        public float Period => ((_edges[2] + _edges[3]) / 2) - Centre;

        /// <summary>The share of a turn for which the corridor was in view.</summary>
        public float Width => (_edges[1] - _edges[0]) / Period;

        public void See(int mm, float position)
        {
            bool inOpening = (_found & 1) != 0;
            if ((mm > _openMm) != inOpening)
            {
                _lead++;
                _covered += position - _lastPosition;
            }
            else if (_lead > 0 && --_lead == 0)
            {
                _covered = 0;
            }

            _lastPosition = position;
            if (_lead == Margin)
            {
                _edges[_found++] = position - _covered;
                _covered = _lead = 0;
            }
        }
    }
}
