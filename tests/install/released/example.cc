// Enrols a speaker from a folder of recordings, each with a .txt beside it, and transcribes more.
#include <meant/speaker.h>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc < 4) throw std::runtime_error("usage: example FOLDER PROFILE AUDIO...");

  meant::EnrolmentSettings settings;
  settings.listener.on_note = [](const std::string& note) { std::cerr << note << '\n'; };
  const auto profile = meant::SpeakerProfile::Enroll(argv[1], settings);
  profile.Save(argv[2]);

  const meant::SpeakerTranscriber transcriber(profile);
  for (int i = 3; i < argc; ++i) std::cout << transcriber.Transcribe(argv[i]).text << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
