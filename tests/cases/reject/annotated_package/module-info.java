module shop { requires absent; exports nowhere; }
