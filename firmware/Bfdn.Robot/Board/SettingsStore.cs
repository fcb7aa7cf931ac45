using System;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// The settings in force: the file deployed by cable, and over it the changes that the robot keeps itself. Changes go to
    /// two files in turn, each with a sequence number and a checksum, so a torn write leaves the ones before it whole.
    /// </summary>
    internal sealed class SettingsStore
    {
        public const string DeployedFile = "bfdn.ini";

        private const string Header = "format = 1\nsequence = ";
        private const string Trailer = "checksum = ";

        // Above this a float no longer holds every whole number. No flash outlives so many writes.
        private const int MostSequence = 16000000;

        private readonly IPlatform _platform;
        private readonly string _deployed;
        private int _sequence;

        /// <exception cref="ArgumentException">The deployed file is missing or wrong.</exception>
        public SettingsStore(IPlatform platform)
        {
            _platform = platform;
            _deployed = platform.ReadFile(DeployedFile) ?? throw new ArgumentException(DeployedFile + " is not on the board: deploy it");
            Current = Settings.Parse(_deployed);
            Load(0);
            Load(1);
        }

        /// <summary>A new object after each change.</summary>
        public Settings Current { get; private set; }

        /// <summary>The robot's own changes, as lines of <c>key = value</c>.</summary>
        public string Changes { get; private set; } = "";

        /// <summary>Checks and keeps lines of <c>key = value</c>. A line with no value takes back the change to its key.</summary>
        /// <param name="measured">The robot has measured these values itself, so they stand even where they look unlikely.</param>
        /// <exception cref="ArgumentException">A line is wrong or the sizes cannot work, and nothing has changed.</exception>
        /// <exception cref="InvalidOperationException">The file did not read back, and nothing has changed.</exception>
        public void Change(string text, bool measured = false)
        {
            string changes = Changes;
            foreach (SettingLine line in SettingLine.Split(text))
            {
                changes = Merge(changes, line);
            }

            Settings settings = Settings.Parse(_deployed + "\n" + changes);
            string? conflict = measured ? null : SizeCheck.FindConflict(settings.Calibration);
            if (conflict != null && conflict != SizeCheck.FindConflict(Current.Calibration))
            {
                throw new ArgumentException(conflict);
            }

            string body = Header + (_sequence + 1) + "\n" + changes;
            string name = FileName((_sequence + 1) & 1);
            _platform.WriteFile(name, Seal(body));
            if (_platform.ReadFile(name) != Seal(body))
            {
                throw new InvalidOperationException(name + " did not read back as it was written");
            }

            _sequence++;
            Changes = changes;
            Current = settings;
        }

        private static string FileName(int slot) => "changes" + slot + ".ini";

        /// <summary>Appends the two sums of Adler-32, taken over characters.</summary>
        private static string Seal(string body)
        {
            const int Modulus = 65521;
            int sum = 1;
            int sumOfSums = 0;
            for (int i = 0; i < body.Length; i++)
            {
                sum = (sum + body[i]) % Modulus;
                sumOfSums = (sumOfSums + sum) % Modulus;
            }

            return body + Trailer + sumOfSums + " " + sum + "\n";
        }

        private static string Merge(string changes, SettingLine change)
        {
            if (change.IsBlank)
            {
                return changes;
            }

            // A mistake in one of these would put the robot out of the planner's reach.
            if (change.Key.StartsWith("broker_") || change.Key == "format" || (change.Key == "body" && change.Value.ToLower() is "bench"))
            {
                throw change.Refuse("set by cable");
            }

            string kept = "";
            foreach (string line in changes.Split('\n'))
            {
                kept += line.Length == 0 || new SettingLine(0, line).Key == change.Key ? "" : line + "\n";
            }

            if (change.Value.Length == 0)
            {
                return kept != changes ? kept : throw change.Refuse("given a value, for it has no change to take back");
            }

            Settings.Check(change);
            return kept + change.Key + " = " + change.Value + "\n";
        }

        private void Load(int slot)
        {
            try
            {
                string text = _platform.ReadFile(FileName(slot)) ?? "";
                int end = text.LastIndexOf(Trailer);
                if (end < 0 || !text.StartsWith(Header) || Seal(text.Substring(0, end)) != text)
                {
                    return;
                }

                int start = text.IndexOf('\n', Header.Length) + 1;
                int sequence = new SettingLine(2, text.Split('\n')[1]).Whole(1, MostSequence);
                if (sequence > _sequence)
                {
                    string changes = text.Substring(start, end - start);
                    Current = Settings.Parse(_deployed + "\n" + changes);
                    Changes = changes;
                    _sequence = sequence;
                }
            }
            catch (Exception)
            {
                // A torn file need not even be text. The other one stands in for it.
            }
        }
    }
}
