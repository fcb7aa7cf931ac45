using System;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// One line of the settings. A value may stand in quotes and have a remark after it. A password may hold any character,
    /// so it is the whole rest of its line.
    /// </summary>
    internal sealed class SettingLine
    {
        public const string PasswordKey = "broker_password";

        private const char ByteOrderMark = (char)0xFEFF;
        private const char NoBreakSpace = (char)0xA0;
        private const string Quotes = "\"'\u2018\u2019\u201C\u201D";

        public SettingLine(int number, string text)
        {
            LineNumber = number;
            text = text.TrimStart(ByteOrderMark).Trim();
            IsBlank = WithoutRemark(text).Length == 0;
            int equals = text.IndexOf('=');
            Key = equals < 0 ? "" : Trim(text.Substring(0, equals)).ToLower();
            AsTyped = text.Substring(equals + 1).Trim();
            Value = Key == PasswordKey ? AsTyped : Plain(AsTyped);
        }

        public int LineNumber { get; }

        public bool IsBlank { get; }

        public string Key { get; }

        public string Value { get; }

        /// <summary>The value with its quotes and its remark.</summary>
        public string AsTyped { get; }

        /// <summary>The lines of a text, whether they end with LF, CR or both.</summary>
        public static SettingLine[] Split(string text)
        {
            string[] parts = text.Split('\r', '\n');
            var lines = new SettingLine[parts.Length];
            int number = 1;
            int end = -1;
            for (int i = 0; i < parts.Length; i++)
            {
                lines[i] = new SettingLine(number, parts[i]);
                end += parts[i].Length + 1;
                number += end + 1 < text.Length && text[end] == '\r' && text[end + 1] == '\n' ? 0 : 1;
            }

            return lines;
        }

        /// <summary>A value without the remark after it and the quotes round it.</summary>
        public static string Plain(string value)
        {
            value = WithoutRemark(value);
            bool quoted = value.Length >= 2 && Quotes.IndexOf(value[0]) >= 0 && Quotes.IndexOf(value[value.Length - 1]) >= 0;
            return quoted ? Trim(value.Substring(1, value.Length - 2)) : value;
        }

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
        public ArgumentException Unknown() =>
            new("line " + LineNumber + ": not a known setting" + (Key.Length == 0 ? ", for it is not of the form key = value" : ""));

        public ArgumentException Refuse(string expected) => new("line " + LineNumber + ": " + Key + " must be " + expected);

        /// <summary>The value's place in a list that '|' divides.</summary>
        public int Choice(string list)
        {
            string[] choices = list.Split('|');
            string chosen = Value.ToLower();
            for (int i = 0; i < choices.Length; i++)
            {
                if (choices[i] == chosen)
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

        private static string Trim(string text) => text.Trim().Trim(' ', NoBreakSpace);

        /// <summary>A remark starts with '#', ';' or "//", at the start of the text or after a blank.</summary>
        private static string WithoutRemark(string text)
        {
            for (int i = 0; i < text.Length; i++)
            {
                bool mark = text[i] == '#' || text[i] == ';' || (text[i] == '/' && i + 1 < text.Length && text[i + 1] == '/');
                if (mark && (i == 0 || text[i - 1] <= ' ' || text[i - 1] == NoBreakSpace))
                {
                    return Trim(text.Substring(0, i));
                }
            }

            return Trim(text);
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
                else if (count > 0 && count <= 12 && Value[i] != '.')
                {
                    throw Refuse(Value[i] == ',' ? "a number with a point for its decimals, and no comma"
                        : "a number alone, with no unit, and a blank before a remark");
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
