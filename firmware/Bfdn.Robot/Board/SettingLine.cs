using System;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>One line of the settings. A comment takes a whole line, so that a password can hold a '#'.</summary>
    internal sealed class SettingLine
    {
        private const char ByteOrderMark = (char)0xFEFF;

        private readonly int _number;

        public SettingLine(int number, string text)
        {
            _number = number;
            text = text.TrimStart(ByteOrderMark).Trim();
            IsBlank = text.Length == 0 || text[0] == '#';
            int equals = text.IndexOf('=');
            Key = equals < 0 ? "" : text.Substring(0, equals).Trim();
            Value = text.Substring(equals + 1).Trim();
        }

        public bool IsBlank { get; }

        public string Key { get; }

        public string Value { get; }

        /// <summary>A line with a number to so many decimal places, in the form that this class reads on both runtimes.</summary>
        public static string Write(string key, float value, int places)
        {
            int unit = 1;
            for (int place = 0; place < places; place++)
            {
                unit *= 10;
            }

            int digits = (int)((FloatMath.Abs(value) * unit) + 0.5f);
            string fraction = places == 0 ? "" : "." + ("" + (unit + (digits % unit))).Substring(1);
            return key + (value < 0 ? " = -" : " = ") + (digits / unit) + fraction;
        }

        /// <summary>Does not repeat the line, which might be a password.</summary>
        public ArgumentException Unknown() => new("line " + _number + ": not a known setting");

        public ArgumentException Refuse(string expected) => new("line " + _number + ": " + Key + " must be " + expected);

        /// <summary>The value's place in a list that '|' divides.</summary>
        public int Choice(string list)
        {
            string[] choices = list.Split('|');
            for (int i = 0; i < choices.Length; i++)
            {
                if (choices[i] == Value)
                {
                    return i;
                }
            }

            throw Refuse(list);
        }

        public float Number(int least, int most)
        {
            float value = Unsigned(0);
            return value >= least && value <= most ? value : throw Refuse("a number from " + least + " to " + most);
        }

        public int Whole(int least, int most) => Value.IndexOf('.') < 0 ? (int)Number(least, most) : throw Refuse("a whole number");

        public float Signed(int least, int most)
        {
            bool negative = Value.Length > 0 && Value[0] == '-';
            float size = Unsigned(negative ? 1 : 0);
            if (size < least || size > most)
            {
                throw Refuse("a number from " + least + " to " + most + ", with or without a minus sign");
            }

            return negative ? -size : size;
        }

        /// <summary>Up to 12 digits with one optional point, or −1. The library's parsers differ between the two runtimes.</summary>
        private float Unsigned(int start)
        {
            float digits = 0;
            float divisor = 0;
            int count = 0;
            for (int i = start; i < Value.Length; i++)
            {
                if (Value[i] == '.' && divisor == 0)
                {
                    divisor = 1;
                }
                else if (Value[i] >= '0' && Value[i] <= '9' && ++count <= 12)
                {
                    digits = (digits * 10) + (Value[i] - '0');
                    divisor *= 10;
                }
                else
                {
                    return -1;
                }
            }

            return count == 0 ? -1 : digits / FloatMath.Max(1, divisor);
        }
    }
}
