namespace Bfdn.Robot.Board
{
    /// <summary>The runtime's heap, the battery's pin and the flash. Collecting and file access block the whole runtime.</summary>
    public interface IPlatform
    {
        /// <summary>Collects garbage, and returns the bytes that are then free.</summary>
        int CollectGarbage();

        /// <summary>The voltage at the pin, which is behind the divider.</summary>
        int ReadBatteryPinMillivolts();

        /// <summary>Null if there is no such file.</summary>
        string? ReadFile(string name);

        /// <summary>Replaces a file. A power cut may leave any part of it.</summary>
        void WriteFile(string name, string text);
    }
}
