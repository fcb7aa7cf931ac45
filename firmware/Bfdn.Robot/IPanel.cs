namespace Bfdn.Robot
{
    /// <summary>What the operator touches and sees: one button, one light and the serial console.</summary>
    public interface IPanel
    {
        /// <summary>Whether the button is down, or has been since the last call.</summary>
        bool ReadButton();

        void SetLight(bool lit);

        void Log(string line);
    }
}
