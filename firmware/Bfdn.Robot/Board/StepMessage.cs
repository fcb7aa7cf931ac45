using System;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// What a board on a desk and the emulator that plays its chassis say to each other, once for each control step. It starts
    /// and is repeated as a <see cref="BodyMessage"/> is. After the number come eight values of four bytes, and then parcels, each
    /// after its length in two. Before the mission, the emulator answers anything with <see cref="Boot"/> number 0.
    /// </summary>
    internal sealed class StepMessage
    {
        /// <summary>Emulator: start the firmware afresh. The parcel is its settings.</summary>
        public const int Boot = 0xF5;

        /// <summary>Emulator: run one step on these readings. The parcels are from the planner.</summary>
        public const int Step = 0xF6;

        /// <summary>Board: done. The parcels are for the planner.</summary>
        public const int Done = 0xF7;

        // The places of the values, in Boot.
        public const int BootId = 0;

        // In Step.
        public const int ElapsedMs = 0;
        public const int ButtonDown = 1;
        public const int LeftTicks = 2;
        public const int RightTicks = 3;
        public const int FirstRange = 4;

        // In Done.
        public const int Microseconds = 0;
        public const int RangeReads = 1;
        public const int LeftDuty = 2;
        public const int RightDuty = 3;
        public const int Doing = 4;
        public const int State = 5;
        public const int Hold = 6;
        public const int Fault = 7;

        /// <summary>A duty of 1 as a value.</summary>
        public const int FullDuty = 1000000;

        /// <summary>In place of the duties, in a step that did not set them.</summary>
        public const int NoDuty = int.MinValue;

        public const int MaxSize = 4096;

        private const int ValueCount = FirstRange + Sensor.Count + 1;
        private const int HeaderSize = 7;
        private const int FirstParcel = HeaderSize + (4 * ValueCount);

        private int _cursor = FirstParcel;

        /// <summary>A message to fill in.</summary>
        public StepMessage()
        {
            Bytes = new byte[MaxSize];
            Length = FirstParcel;
        }

        private StepMessage(byte[] received)
        {
            Bytes = received;
            Length = received.Length;
        }

        public byte[] Bytes { get; }

        public int Length { get; private set; }

        public int Kind => Bytes[0];

        /// <summary>Drawn by the emulator for each run, and never 0.</summary>
        public int Session => Get(1, 4);

        /// <summary>The exchanges of this session so far, modulo 65,536. A repeat and its answer keep the number.</summary>
        public int Number => Get(5, 2);

        public int this[int place]
        {
            get => Get(HeaderSize + (4 * place), 4);
            set => Put(HeaderSize + (4 * place), 4, value);
        }

        /// <summary>Null for any other message.</summary>
        public static StepMessage? Read(byte[] payload) =>
            payload.Length >= FirstParcel && payload[0] >= Boot && payload[0] <= Done ? new StepMessage(payload) : null;

        /// <summary>Empties the message.</summary>
        public void Begin(int kind)
        {
            Array.Clear(Bytes, 0, FirstParcel);
            Bytes[0] = (byte)kind;
            Length = FirstParcel;
        }

        public void Address(int session, int number)
        {
            Put(1, 4, session);
            Put(5, 2, number);
        }

        /// <summary>A parcel that does not fit is lost, as any message can be.</summary>
        public void Add(byte[] parcel, int length)
        {
            if (Length + 2 + length <= Bytes.Length)
            {
                Put(Length, 2, length);
                Array.Copy(parcel, 0, Bytes, Length + 2, length);
                Length += 2 + length;
            }
        }

        /// <summary>The next parcel, or null after the last whole one.</summary>
        public byte[]? Take()
        {
            if (_cursor + 2 > Length || _cursor + 2 + Get(_cursor, 2) > Length)
            {
                return null;
            }

            byte[] parcel = new byte[Get(_cursor, 2)];
            Array.Copy(Bytes, _cursor + 2, parcel, 0, parcel.Length);
            _cursor += 2 + parcel.Length;
            return parcel;
        }

        private int Get(int offset, int size)
        {
            int value = 0;
            for (int i = 0; i < size; i++)
            {
                value |= Bytes[offset + i] << (8 * i);
            }

            return value;
        }

        private void Put(int offset, int size, int value)
        {
            for (int i = 0; i < size; i++)
            {
                Bytes[offset + i] = (byte)(value >> (8 * i));
            }
        }
    }
}
