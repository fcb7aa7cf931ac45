using Bfdn.Protocol;
using Bfdn.Robot;

namespace Bfdn.DeviceTests
{
    /// <summary>
    /// Takes a robot through one of the <see cref="Recordings"/>. The planner does not run on nanoCLR, so its replies are
    /// played back; every request and every move must be the one that the robot made on desktop .NET.
    /// </summary>
    internal sealed class Playback
    {
        private readonly char[] _kinds;
        private readonly byte[][] _events;
        private readonly byte[] _buffer = new byte[Request.MaxSize(Ports.GridDegree)];

        public Playback(int recording)
        {
            string[] words = Recordings.Text(recording).Trim().Split(' ');
            _kinds = new char[words.Length];
            _events = new byte[words.Length][];
            for (int i = 0; i < words.Length; i++)
            {
                _kinds[i] = words[i][0];
                _events[i] = Bytes.Parse(words[i]);
            }

            var join = new Request();
            join.Read(_events[0], _events[0].Length);
            Robot = new Explorer(join.MaxDegree, join.MaxDepth, join.Traits, join.BootId, Maze.Here);
        }

        public SmallMaze Maze { get; } = new();

        public Explorer Robot { get; }

        public int Moves { get; private set; }

        /// <summary>Returns the number of the first event that goes otherwise, or −1.</summary>
        public int Run()
        {
            for (int i = 0; i < _events.Length; i++)
            {
                if (_kinds[i] == '<')
                {
                    Robot.Receive(_events[i], _events[i].Length);
                }
                else if (!(_kinds[i] == '>' ? Sends(_events[i]) : Turns(_kinds[i] - '0')))
                {
                    return i;
                }
            }

            return -1;
        }

        private bool Sends(byte[] expected)
        {
            bool same = Robot.Transmit(_buffer) == expected.Length;
            for (int i = 0; same && i < expected.Length; i++)
            {
                same = _buffer[i] == expected[i];
            }

            return same;
        }

        private bool Turns(int turn)
        {
            bool moved = Robot.HasMove && Robot.Turn == turn && Maze.Move(turn);
            Robot.Arrive();
            Moves++;
            return moved;
        }
    }
}
