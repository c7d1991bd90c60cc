/** What text fields expect, by the words in which the device says it. */
export const FORMATS = {
  "an IPv4 address such as 192.168.1.20": "eine IPv4-Adresse wie 192.168.1.20",
  "an IPv4 address such as 192.168.1.20, or a network such as 192.168.1.0/24":
    "eine IPv4-Adresse wie 192.168.1.20 oder ein Netz wie 192.168.1.0/24",
  "topic levels of letters, digits, _ . and -, with / between them and at most 48 characters in all":
    "Topic-Ebenen aus Buchstaben, Ziffern, _ . und -, getrennt durch /, insgesamt höchstens 48 Zeichen",
  "a host name or an IP address, without mqtt:// or a port": "ein Hostname oder eine IP-Adresse, ohne mqtt:// und Port",
  "one certificate in PEM form, of at most 2400 characters": "ein Zertifikat im PEM-Format mit höchstens 2400 Zeichen",
  "at most 24 letters, digits and hyphens": "höchstens 24 Buchstaben, Ziffern und Bindestriche",
  "8 to 128 characters on one line": "8 bis 128 Zeichen",
  "8 to 63 ASCII characters": "8 bis 63 Zeichen ohne Umlaute",
  "up to 32 letters, digits and inner hyphens": "bis zu 32 Buchstaben und Ziffern, dazwischen auch Bindestriche",
  "a host name or an IPv4 address, with or without :port": "ein Hostname oder eine IPv4-Adresse, wahlweise mit :Port",
  "a host name, without a port": "ein Hostname ohne Port",
  "32 hex digits": "32 Hexadezimalziffern",
  "a CI field and its data in hex, such as 50 10": "ein CI-Feld mit seinen Daten in Hex, etwa 50 10",
  "up to 8 requests in hex with commas between them, such as 50 01, 50 02, or none":
    "bis zu 8 Anfragen in Hex, durch Kommas getrennt, etwa 50 01, 50 02, oder none",
  "a record's key": "der Schlüssel eines Datensatzes",
  "8 digits": "8 Ziffern",
  "8 digits, with leading zeros": "8 Ziffern, mit führenden Nullen",
  "8 digits, with F for any": "8 Ziffern, F steht für jede",
  "an id of 8 characters or a secondary address of 16, with F as the wildcard, such as 1234FFFF":
    "eine Identnummer (8 Stellen) oder Sekundäradresse (16 Stellen) mit F als Platzhalter, etwa 1234FFFF",
  "bytes in hex": "Bytes in Hex",
  "bytes in hex, such as 10": "Bytes in Hex, etwa 10",
};
